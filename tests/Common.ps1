# What all Pester tests share. Dot-source it in BeforeAll.
$Root = Split-Path $PSScriptRoot
$Manifest = Join-Path $Root 'SkimSketch.psd1'
. "$Root/build/Shell.ps1"
if (-not (Get-Module SkimSketch)) { Import-Module $Manifest }

function Get-Rows($Left, $Right) { (Get-JoinEstimate $Left $Right @args -WarningAction Ignore).Estimate }

function Get-KeyCounts($Sketch) { (Get-SketchFrequency $Sketch -Top 100 | ForEach-Object { "$($_.Key)=$($_.Estimate)" }) -join ' ' }

function New-File([string] $Name, [string] $Text, [Text.Encoding] $Encoding = [Text.UTF8Encoding]::new($false)) {
    $path = Join-Path $TestDrive $Name
    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($path))
    [IO.File]::WriteAllBytes($path, [byte[]]($Encoding.GetPreamble() + $Encoding.GetBytes($Text)))
    $path
}

function Compress-File([string] $Path, [string] $Target = "$Path.gz") {
    $bytes = [IO.File]::ReadAllBytes($Path)
    $stream = [IO.Compression.GZipStream]::new([IO.File]::Create($Target), [IO.Compression.CompressionMode]::Compress)
    $stream.Write($bytes, 0, $bytes.Length)
    $stream.Dispose()
    $Target
}

# Runs a command and keeps its three streams apart. A terminating error is thrown as usual.
function Invoke-Captured([scriptblock] $Command) {
    $ErrorActionPreference = 'Continue'
    $all = @(& $Command 2>&1 3>&1)
    $errors = @($all | Where-Object { $_ -is [Management.Automation.ErrorRecord] })
    [pscustomobject]@{
        Output   = @($all | Where-Object { $_ -isnot [Management.Automation.ErrorRecord] -and $_ -isnot [Management.Automation.WarningRecord] })
        Errors   = $errors
        ErrorIds = @($errors | ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] })
        Warnings = @($all | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message)
    }
}

function Use-Culture([cultureinfo] $Culture, [scriptblock] $Command) {
    $before = [Threading.Thread]::CurrentThread.CurrentCulture
    try {
        [Threading.Thread]::CurrentThread.CurrentCulture = $Culture
        & $Command
    }
    finally {
        [Threading.Thread]::CurrentThread.CurrentCulture = $before
    }
}

# Starts a script in a PowerShell process of its own.
function Start-Shell([string] $Script) {
    $program, $arguments = Get-ShellCommand
    $file = New-File "$([guid]::NewGuid()).ps1" "`$ErrorActionPreference = 'Stop'; $Script"
    $line = (@($arguments) + '-NoProfile', '-NonInteractive', '-File', $file | Where-Object { $_ } | ForEach-Object { "`"$_`"" }) -join ' '
    $start = [Diagnostics.ProcessStartInfo]@{
        FileName = $program; Arguments = $line; WorkingDirectory = "$TestDrive"
        UseShellExecute = $false; RedirectStandardOutput = $true; RedirectStandardError = $true
    }
    [Diagnostics.Process]::Start($start)
}

function Wait-Shell([Parameter(ValueFromPipeline)] [Diagnostics.Process] $Process) {
    process {
        $errors = $Process.StandardError.ReadToEndAsync()
        $output = $Process.StandardOutput.ReadToEnd()
        $Process.WaitForExit()
        [pscustomobject]@{ ExitCode = $Process.ExitCode; Output = $output.Trim(); Errors = $errors.Result.Trim() }
    }
}

# The output of a script that must succeed, and say nothing on its error stream.
function Invoke-Shell([string] $Script) {
    $result = Start-Shell $Script | Wait-Shell
    if ($result.ExitCode -ne 0 -or $result.Errors) { throw "Exit code $($result.ExitCode): $($result.Errors) $($result.Output)" }
    $result.Output
}
