# Which 60 of ten million ids are gone, beside DuckDB's anti join; and which 60 of 20,000, beside Compare-Object.
Use-Data monday.csv, tuesday.csv, few-monday.csv, few-tuesday.csv
$anti = "SELECT sum(Branch) FROM 'monday.csv' a ANTI JOIN 'tuesday.csv' b USING (Id)"
$rows = '(Select-JoinRow monday.csv tuesday.csv -On Id -Unmatched | Measure-Object Branch -Sum).Sum'
Compare-WithSql 'Rows that are gone' $rows $anti -AtLeast 1

$anti = "SELECT sum(substr(Id, 3)::BIGINT) FROM 'monday.csv' a ANTI JOIN 'tuesday.csv' b USING (Id)"
$keys = '((Get-JoinKey monday.csv tuesday.csv -On Id -Unmatched -All).Key.Substring(2) | Measure-Object -Sum).Sum'
Compare-WithSql 'Keys that are gone' $keys $anti -AtLeast 1

$ours, $theirs = Measure-Process -Runs 1 (
    (Get-ShellLine '@(Select-JoinRow few-monday.csv few-tuesday.csv -On Id -Unmatched).Count'),
    (Get-ShellLine '@(Compare-Object (Import-Csv few-monday.csv) (Import-Csv few-tuesday.csv) -Property Id).Count'))
Write-Figure 'Of 20,000 ids: Select-JoinRow, s' $ours.Seconds
Write-Figure 'Of 20,000 ids: Compare-Object, s' $theirs.Seconds
Write-Figure 'Of 20,000 ids: times as fast' ($theirs.Seconds / $ours.Seconds) -AtLeast 1
Write-Figure 'Of 20,000 ids: difference in rows found' ([Math]::Abs($ours.Result - $theirs.Result)) -AtMost 0
