# Find-JoinKey on the two large files, beside their count; and on wide tables.
Use-Data left.csv, right.csv, wide.csv
$count, $find = Measure-Process (
    (Get-ShellLine '(Get-JoinEstimate left.csv right.csv -On User).Estimate'), (Get-ShellLine '(Find-JoinKey left.csv right.csv).Count'))
Write-Figure 'Find-JoinKey, s' $find.Seconds
Write-Figure 'Time / that of the count' ($find.Seconds / $count.Seconds) -AtMost 4
Write-Figure 'Two tables of 50 columns and 100,000 rows, s' (Measure-Shell '(Find-JoinKey wide.csv wide.csv).Count' -Runs 1).Seconds
