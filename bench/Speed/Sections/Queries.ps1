# Estimates from two full sketches, and loading the module.
Use-Data left.csv, right.csv
$both = '$a, $b = ''left.csv'', ''right.csv'' | ForEach-Object { Add-SketchElement -Path $_ -Property User }'
Write-Figure 'First estimate in a process, ms' (1000 * (Measure-Shell '(Get-JoinEstimate $a $b).Estimate' $both).Seconds)
$twenty = '1..20 | ForEach-Object { $null = Get-JoinEstimate $a $b }'
Write-Figure 'Each later estimate, ms' (50 * (Measure-Shell $twenty "$both; Get-JoinEstimate `$a `$b" -Runs 1).Seconds) -AtMost 50
Write-Figure 'Import-Module, ms' (1000 * (Measure-Shell 'Import-Module $manifest').Seconds) -AtMost 300
