# The exact count and sum of the join of two files of 10 million rows; then with ten times the rows, and in several slices.
Use-TenfoldData
$count = '(Get-JoinEstimate left.csv right.csv -On User -Exact).Estimate'
$sum = '(Get-JoinEstimate left.csv right.csv -On User -Exact -Aggregate Sum -Value Bytes -Of Left).Estimate'
Compare-WithSql 'Exact count' $count (Get-JoinQuery left.csv right.csv) -AtLeast 1 -MemoryAtMost 0.5
Compare-WithSql 'Exact sum' $sum (Get-JoinQuery left.csv right.csv -OfLeft 'sum(Bytes)') -AtLeast 1 -MemoryAtMost 0.5

$peer, $tenfold = Measure-Process -Runs 1 (
    (Get-SqlLine (Get-JoinQuery 'left?.csv' 'right?.csv')),
    (Get-ShellLine '(Get-JoinEstimate left?.csv right?.csv -On User -Exact).Estimate'))
Write-Figure 'Exact count of ten times the rows: DuckDB, s' $peer.Seconds
Write-Figure 'Exact count of ten times the rows: DuckDB, MB' $peer.Megabytes
Write-Figure 'Exact count of ten times the rows: difference' ([Math]::Abs($tenfold.Result - $peer.Result)) -AtMost 0
Write-Figure 'Exact count of ten times the rows, s' $tenfold.Seconds
Write-Figure 'Exact count of ten times the rows, MB' $tenfold.Megabytes

$sliced = Measure-Shell '(Get-JoinEstimate left.csv right.csv -On User -Exact -Memory 16MB).Estimate' -Runs 1
Write-Figure 'Exact count within 16MB, s' $sliced.Seconds
Write-Figure 'Exact count within 16MB, MB' $sliced.Megabytes
