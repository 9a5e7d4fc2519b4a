# Runs the xUnit tests, which must have been built, and writes "passed failed" to a file.
param([string] $Project, [string] $Counts, [string] $Only)

$log = [IO.Path]::ChangeExtension($Counts, 'trx')
Remove-Item -LiteralPath $log -ErrorAction Ignore
$filter = @(if ($Only) { '--filter', (($Only -split ',' -replace '^', 'FullyQualifiedName~.') -join '|') })
dotnet test $Project --configuration Release --no-build --nologo --logger "trx;LogFileName=$log" @filter
if (Test-Path -LiteralPath $log) {
    $counters = ([xml](Get-Content -LiteralPath $log -Raw)).TestRun.ResultSummary.Counters
    # A test host that crashed has failed, whatever it had counted.
    "$($counters.passed) $([Math]::Max([int]$counters.failed, [int]($LASTEXITCODE -ne 0)))" | Set-Content -LiteralPath $Counts
}
exit $LASTEXITCODE
