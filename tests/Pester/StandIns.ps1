# What the recipes take from outside: an event log, a database and two servers. Dot-source it.
function Get-WinEvent([hashtable] $FilterHashtable) {
    foreach ($account in 'ann', 'SYSTEM', 'bob', 'SYSTEM') {
        $values = 'S-1-5-18', 'WEB1$', 'CORP', 999, 'S-1-0-0', $account
        [pscustomobject]@{ Id = $FilterHashtable.Id; Properties = @($values | ForEach-Object { [pscustomobject]@{ Value = $_ } }) }
    }
}

$query = [pscustomobject]@{} | Add-Member -PassThru ScriptMethod ExecuteReader {
    $orders = [Data.DataTable]::new()
    $null = $orders.Columns.Add('Id', [int])
    1001..1004 | ForEach-Object { $null = $orders.Rows.Add($_) }
    , $orders.CreateDataReader()
}

# Remoting.Tests.ps1 uses a real server. Here the sketches only go through remoting's serializer.
$servers = 'web1', 'web2'
function Invoke-Command {
    [CmdletBinding()]
    param([Parameter(Position = 0)] [scriptblock] $ScriptBlock, [string[]] $HostName)

    $serializer = [Management.Automation.PSSerializer]
    $HostName | ForEach-Object { $serializer::Deserialize($serializer::Serialize((& $ScriptBlock))) }
}
