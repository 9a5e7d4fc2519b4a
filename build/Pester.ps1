# Runs folders or files of Pester tests, and writes "passed failed" to a file.
param([string] $Pester, [string] $Counts, [Parameter(ValueFromRemainingArguments)] [string[]] $Path)

Write-Host "PowerShell $($PSVersionTable.PSVersion)"
Import-Module $Pester
$ProgressPreference = 'SilentlyContinue'
$result = Invoke-Pester -Path $Path -PassThru
$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
$result.Skipped | ForEach-Object { Write-Host "Skipped: $($_.ExpandedPath). $($_.ErrorRecord)" }
"$($result.PassedCount) $failed" | Set-Content -LiteralPath $Counts
exit [int]($failed -gt 0)
