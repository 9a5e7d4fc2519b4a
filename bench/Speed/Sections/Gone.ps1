# Which 60 of ten million ids are gone, beside DuckDB's anti join; and which 60 of 20,000, beside Compare-Object.
Use-Data monday.csv, tuesday.csv, few-monday.csv, few-tuesday.csv
$anti = "SELECT sum(Branch) FROM 'monday.csv' a ANTI JOIN 'tuesday.csv' b USING (Id)"
$rows = '(Select-JoinRow monday.csv tuesday.csv -On Id -Unmatched | Measure-Object Branch -Sum).Sum'
Compare-WithSql 'Rows that are gone' $rows $anti -AtLeast 1

$keys = Measure-Shell '@(Get-JoinKey monday.csv tuesday.csv -On Id -Unmatched -All).Count'
Write-Figure 'Keys that are gone, s' $keys.Seconds
Write-Figure 'Keys that are gone, found' $keys.Result -AtLeast 60 -AtMost 60

$ours, $theirs = Measure-Process -Runs 1 (
    (Get-ShellLine '@(Select-JoinRow few-monday.csv few-tuesday.csv -On Id -Unmatched).Count'),
    (Get-ShellLine '@(Compare-Object (Import-Csv few-monday.csv) (Import-Csv few-tuesday.csv) -Property Id).Count'))
Write-Figure 'Of 20,000 ids: Select-JoinRow, s' $ours.Seconds
Write-Figure 'Of 20,000 ids: Compare-Object, s' $theirs.Seconds
Write-Figure 'Of 20,000 ids: times as fast' ($theirs.Seconds / $ours.Seconds) -AtLeast 1
Write-Figure 'Of 20,000 ids: difference in rows found' ([Math]::Abs($ours.Result - $theirs.Result)) -AtMost 0
