# The speed and memory benchmarks of docs/performance.md. Run them alone on the machine, through build.ps1 Bench.
# Each file in Speed/Sections is a section. Inputs are made on first use, and kept in artifacts/bench or SKIMSKETCH_BENCH_DATA.
param([string[]] $Only)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../build/Common.ps1"
$data = (New-Item -ItemType Directory -Force $(if ($env:SKIMSKETCH_BENCH_DATA) { $env:SKIMSKETCH_BENCH_DATA } else { "$Artifacts/bench" })).FullName
$tool, $measure = "$Artifacts/bin/SkimSketch.Bench/release/SkimSketch.Bench.dll", "$PSScriptRoot/Speed/Measure.ps1"
$missed = [Collections.Generic.List[string]]::new()

# Makes the inputs that are not there yet. One that was interrupted never gets its name.
function Use-Data([string[]] $Names) {
    foreach ($name in $Names | Where-Object { -not (Test-Path -LiteralPath "$data/$_") }) {
        Remove-Item -LiteralPath "$data/$name.part" -Recurse -ErrorAction Ignore
        Invoke-Dotnet $tool generate $name "$data/$name.part"
        Move-Item -LiteralPath "$data/$name.part" "$data/$name"
    }
}

# left0.csv to left9.csv, and the same on the right: ten times the rows, without ten times the disk.
function Use-TenfoldData {
    Use-Data left.csv, right.csv
    foreach ($side in 'left', 'right') {
        0..9 | Where-Object { -not (Test-Path -LiteralPath "$data/$side$_.csv") } |
            ForEach-Object { $null = New-Item -ItemType HardLink "$data/$side$_.csv" -Target "$data/$side.csv" }
    }
}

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

# A command that gives one number, run in the folder of the inputs.
function Get-ShellLine([string] $Command, [string] $Prepare = '$null') {
    , (@(Get-ShellCommand) + '-NoProfile', '-File', $measure, $Command, $Prepare, $data)
}

# A query that gives one number, run by DuckDB in the folder of the inputs.
function Get-SqlLine([string] $Query) { , ('dotnet', $tool, 'duckdb', $data, $Query) }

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

# Times a command beside DuckDB's exact answer: as a shell's first command, and once more in a shell that has run it.
function Compare-WithSql([string] $Name, [string] $Command, [string] $Query, [double] $AtLeast = [double]::MinValue,
    [double] $MemoryAtMost = [double]::MaxValue) {
    $exact, $first, $again = Measure-Process ((Get-SqlLine $Query), (Get-ShellLine $Command), (Get-ShellLine $Command -Prepare $Command))
    Write-Figure "${Name}: DuckDB, s" $exact.Seconds
    Write-Figure "${Name}: DuckDB, MB" $exact.Megabytes
    Write-Figure "${Name}: first command, s" $first.Seconds
    Write-Figure "${Name}: first command, MB" $first.Megabytes
    Write-Figure "${Name}: first command, part of DuckDB's memory" ($first.Megabytes / $exact.Megabytes) -AtMost $MemoryAtMost
    Write-Figure "${Name}: second command, s" $again.Seconds
    Write-Figure "${Name}: first command, times as fast" ($exact.Seconds / $first.Seconds) -AtLeast $AtLeast
    Write-Figure "${Name}: second command, times as fast" ($exact.Seconds / $again.Seconds) -AtLeast $AtLeast
    Write-Figure "${Name}: error, parts per million" (1e6 * [Math]::Abs($first.Result / $exact.Result - 1))
}

# The join of grouped counts, which is DuckDB's fast form.
function Get-JoinQuery([string] $Left, [string] $Right, [string] $OfLeft = 'count(*)') {
    "SELECT sum(a.n * b.n) FROM (SELECT t.User AS k, $OfLeft AS n FROM '$Left' t GROUP BY k) a " +
    "JOIN (SELECT t.User AS k, count(*) AS n FROM '$Right' t GROUP BY k) b USING (k)"
}

$sections = Get-ChildItem "$PSScriptRoot/Speed/Sections/*.ps1"
foreach ($name in $Only | Where-Object { $_ -and $_ -notin $sections.BaseName }) { throw "No section '$name'. Choose from: $($sections.BaseName)." }
Invoke-Dotnet build $PSScriptRoot --configuration Release --verbosity quiet --nologo
foreach ($section in $sections | Where-Object { -not "$Only" -or $_.BaseName -in $Only }) {
    Write-Host "`n### $($section.BaseName)"
    & $section
}
if ($missed) { throw "Targets missed: $($missed -join '; ')." }
