# Find-JoinKey on the two large files, beside their count; and on wide tables.
Use-Data left.csv, right.csv, wide.csv
$count, $find = Measure-Process (
    (Get-ShellLine '(Get-JoinEstimate left.csv right.csv -On User).Estimate'), (Get-ShellLine '(Find-JoinKey left.csv right.csv).Count'))
Write-Figure 'Find-JoinKey, s' $find.Seconds
Write-Figure 'Time / that of the count' ($find.Seconds / $count.Seconds) -AtMost 4
Write-Figure 'Two tables of 50 columns and 100,000 rows, s' (Measure-Shell '(Find-JoinKey wide.csv wide.csv).Count' -Runs 1).Seconds

# A folder of thirty tables of twenty columns, beside sketching all their columns and keeping none.
Use-Data schema
$read, $map = Measure-Process (
    (Get-ShellLine '@(Get-ChildItem schema | ForEach-Object { (Add-SketchElement -Path $_).Count }).Count'),
    (Get-ShellLine '(Find-JoinKey -Path schema).Count')) -Runs 1
Write-Figure 'Thirty tables: reading alone, s' $read.Seconds
Write-Figure 'Thirty tables: Find-JoinKey -Path, s' $map.Seconds
Write-Figure 'Thirty tables: Find-JoinKey -Path, MB' $map.Megabytes
Write-Figure 'Thirty tables: links, of which 29 are true' $map.Result
Write-Figure 'Time / that of the reading' ($map.Seconds / $read.Seconds) -AtMost 2
