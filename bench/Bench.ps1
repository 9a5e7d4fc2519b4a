# The speed and memory benchmarks of docs/performance.md. Run them alone on the machine, through build.ps1 Bench.
param([string[]] $Only)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../build/Common.ps1"
$data, $tool = "$Artifacts/bench", "$Artifacts/bin/SkimSketch.Bench/release/SkimSketch.Bench.dll"
$missed = [Collections.Generic.List[string]]::new()

# For each command line, the run of median time. They take turns, so that a slow minute of the machine hits all alike.
# Each run is a process of its own, so that JIT compilation counts as it does for a user.
function Measure-Process([object[]] $Lines, [int] $Runs = 3) {
    $all = foreach ($run in 1..$Runs) {
        for ($i = 0; $i -lt $Lines.Count; $i++) {
            $program, $arguments = $Lines[$i]
            $result, $seconds, $megabytes = [double[]](-split (& $program @arguments))
            if ($LASTEXITCODE -ne 0) { throw "A benchmark failed: $($Lines[$i])" }
            [pscustomobject]@{ Line = $i; Result = $result; Seconds = $seconds; Megabytes = $megabytes }
        }
    }
    $all | Group-Object Line | ForEach-Object { @($_.Group | Sort-Object Seconds)[$Runs -shr 1] }
}

function Get-ShellLine([string] $Command, [string] $Prepare = '$null') {
    , (@(Get-ShellCommand) + '-NoProfile', '-File', "$PSScriptRoot/Speed/Measure.ps1", $Command, $Prepare, $data)
}

function Measure-Shell([string] $Command, [string] $Prepare = '$null', [int] $Runs = 3) {
    Measure-Process (, (Get-ShellLine $Command $Prepare)) $Runs
}

function Write-Figure([string] $Name, [double] $Value, [double] $AtLeast = [double]::MinValue, [double] $AtMost = [double]::MaxValue) {
    $target = if ($AtLeast -gt [double]::MinValue) { "at least $AtLeast" } elseif ($AtMost -lt [double]::MaxValue) { "at most $AtMost" }
    if ($Value -lt $AtLeast -or $Value -gt $AtMost) {
        $missed.Add($Name)
        $target += ': MISSED'
    }
    Write-Host ('{0,-58} {1,9:0.###}  {2}' -f $Name, $Value, $target)
}

$sections = [ordered]@{
    Join     = {
        $join, $files = '(Get-JoinEstimate left.csv right.csv -On User).Estimate', ("$data/left.csv", "$data/right.csv")
        $exact, $scan, $ours, $again = Measure-Process -Runs 7 (
            ('dotnet', $tool, 'duckdb' + $files), ('dotnet', $tool, 'sylvan' + $files), (Get-ShellLine $join), (Get-ShellLine $join -Prepare $join))
        Write-Figure 'DuckDB, s' $exact.Seconds
        Write-Figure 'DuckDB, MB' $exact.Megabytes
        Write-Figure 'Sylvan parsing alone, s' $scan.Seconds
        Write-Figure 'Get-JoinEstimate, s' $ours.Seconds
        Write-Figure 'Times as fast as DuckDB' ($exact.Seconds / $ours.Seconds) -AtLeast 4
        Write-Figure 'The same, when the shell has run it before' ($exact.Seconds / $again.Seconds) -AtLeast 4
        Write-Figure 'Error, parts per million' (1e6 * [Math]::Abs($ours.Result / $exact.Result - 1))
        Write-Figure 'MB above the idle shell' $ours.Megabytes -AtMost 100
        $tenfold = Measure-Shell '(Get-JoinEstimate left?.csv right?.csv -On User).Estimate' -Runs 1
        Write-Figure 'Ten times the rows, MB' $tenfold.Megabytes -AtMost 100
        Write-Figure 'Ten times the rows, times as long' ($tenfold.Seconds / $ours.Seconds) -AtMost 11
    }
    Pipeline = {
        $lines = 'Read-Property User', 'Add-SketchElement User | ForEach-Object Count' | ForEach-Object {
            Get-ShellLine "Import-Csv pipeline.csv | $_" "Import-Module '$data/ReadProperty.dll'"
        }
        $bare, $ours, $grouped = Measure-Process -Runs 7 ($lines + , (Get-ShellLine '(Import-Csv pipeline.csv | Group-Object User -NoElement).Count'))
        Write-Figure 'Import-Csv | Add-SketchElement, s' $ours.Seconds
        Write-Figure 'Time / that of a cmdlet that only reads the property' ($ours.Seconds / $bare.Seconds) -AtMost 1.25
        Write-Figure 'Time / that of Group-Object -NoElement' ($ours.Seconds / $grouped.Seconds) -AtMost 0.2
    }
    Formats  = {
        foreach ($file in 'left.csv', 'quoted.csv', 'w3c.log', 'lines.json', 'left.csv.gz') {
            $plain = $file -replace '\.gz$'
            $lines = Measure-Shell "[Linq.Enumerable]::Count([IO.File]::ReadLines('$data/$plain'))"
            $ours = Measure-Shell "(Add-SketchElement -Path $file -Property User).Count"
            Write-Figure "$file, MB of text a second" ((Get-Item "$data/$plain").Length / 1MB / $ours.Seconds)
            Write-Figure "$file, time / that of counting its lines" ($ours.Seconds / $lines.Seconds)
        }
    }
    Queries  = {
        $both = '$a, $b = "left.csv", "right.csv" | ForEach-Object { Add-SketchElement -Path $_ -Property User }'
        Write-Figure 'First estimate in a process, ms' (1000 * (Measure-Shell '(Get-JoinEstimate $a $b).Estimate' $both).Seconds)
        $twenty = '1..20 | ForEach-Object { $null = Get-JoinEstimate $a $b }'
        Write-Figure 'Each later estimate, ms' (50 * (Measure-Shell $twenty "$both; Get-JoinEstimate `$a `$b").Seconds) -AtMost 50
        $fleet = Measure-Shell '(1..1000 | ForEach-Object { Import-SkimSketch one.sketch } | Merge-SkimSketch).Count' -Runs 1
        Write-Figure 'Opening and merging 1,000 sketches of 4 MB, s' $fleet.Seconds
        Write-Figure 'The same, MB above the idle shell' $fleet.Megabytes -AtMost 500
        Write-Figure 'Find-JoinKey, two tables of 50 columns, s' (Measure-Shell '(Find-JoinKey wide.csv wide.csv).Count').Seconds
        Write-Figure 'Import-Module, ms' (1000 * (Measure-Shell 'Import-Module $manifest' -Runs 7).Seconds) -AtMost 300
    }
    Updates  = { Invoke-Dotnet $tool updates }
}

Invoke-Dotnet build $PSScriptRoot --configuration Release --verbosity quiet --nologo
if (-not (Test-Path -LiteralPath "$data/one.sketch")) { & "$PSScriptRoot/Speed/Prepare.ps1" -Folder $data -Tool $tool }
foreach ($name in $Only | Where-Object { $_ -and $_ -notin $sections.Keys }) { throw "No section '$name'. Choose from: $($sections.Keys)." }
foreach ($name in $sections.Keys | Where-Object { -not "$Only" -or $_ -in $Only }) {
    Write-Host "`n### $name"
    & $sections[$name]
}
if ($missed) { throw "Targets missed: $($missed -join '; ')." }
