# Makes a skewed log and a list of customers, both too large to count exactly in a sketch, and estimates their join.
param([int] $LogRows = 1000000, [int] $Customers = 600000)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../SkimSketch.psd1"
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "skimsketch-demo-$PID")
try {
    Write-Host ('Writing a log of {0:N0} requests and a list of {1:N0} customers...' -f $LogRows, $Customers)
    $random = [Random]::new(1)
    $requests, $accounts = [int[]]::new($Customers), [int[]]::new($Customers)
    [IO.File]::WriteAllLines("$folder/log.csv", [string[]]@('User'; for ($row = 0; $row -lt $LogRows; $row++) {
        # Cubing a uniform number makes the low ids far busier than the rest.
        $id = [int][Math]::Floor([Math]::Pow($random.NextDouble(), 3) * $Customers)
        $requests[$id]++
        "user$id"
    }))
    [IO.File]::WriteAllLines("$folder/list.csv", [string[]]@('Login'; for ($id = 0; $id -lt $Customers; $id++) {
        # Most customers have one account, some two, and some none.
        $accounts[$id] = (0, 1, 1, 1, 2)[$random.Next(5)]
        @("user$id") * $accounts[$id]
    }))

    Write-Host 'Piping both through Add-SketchElement...'
    $log = Import-Csv "$folder/log.csv" | Add-SketchElement -Property User
    $list = Import-Csv "$folder/list.csv" | Add-SketchElement -Property Login
    $log, $list | Out-Host
    $join = Get-JoinEstimate $log $list
    $join | Out-Host

    $truth = 0L
    for ($id = 0; $id -lt $Customers; $id++) { $truth += $requests[$id] * $accounts[$id] }
    Write-Host ('Estimate {0:N0}, true count {1:N0} (counted in plain arrays): off by {2:N2}%.' -f $join.Estimate, $truth, (100 * ($join.Estimate - $truth) / $truth))
}
finally {
    Remove-Item $folder -Recurse
}
