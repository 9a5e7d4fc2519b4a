# Runs one folder of Pester tests, and writes "passed failed" to a file.
param([string] $Pester, [string] $Path, [string] $Counts)

Import-Module $Pester
$ProgressPreference = 'SilentlyContinue'
$result = Invoke-Pester -Path $Path -PassThru
$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
$result.Skipped | ForEach-Object { Write-Host "Skipped: $($_.ExpandedPath). $($_.ErrorRecord)" }
"$($result.PassedCount) $failed" | Set-Content -LiteralPath $Counts
exit [int]($failed -gt 0)
