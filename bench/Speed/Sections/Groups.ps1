# What a text filter and 100 groups add to a plain read. The hosts' rows are mixed; the buckets' come one after the other.
Use-Data hosts.csv, right.csv
$buckets = '-GroupBy Time -Interval 7:0:0'
$sketching = @(
    @{ Name = 'A numeric filter'; Options = "-Where 'Bytes -ge 20000'"; AtMost = 1.5 }
    @{ Name = '100 buckets'; Options = $buckets; AtMost = 2 }
    @{ Name = '100 hosts'; Options = '-GroupBy Host'; AtMost = 2 }
)
$options = @('') + $sketching.Options
$runs = Measure-Process ($options | ForEach-Object { Get-ShellLine "(Add-SketchElement -Path hosts.csv User $_).Count" })
Write-Figure 'A plain read, s' $runs[0].Seconds
foreach ($i in 0..2) {
    Write-Figure "$($sketching[$i].Name): times as long" ($runs[$i + 1].Seconds / $runs[0].Seconds) -AtMost $sketching[$i].AtMost
    Write-Figure "$($sketching[$i].Name): MB" $runs[$i + 1].Megabytes
}

$plain, $grouped = Measure-Process ('', $buckets | ForEach-Object { Get-ShellLine "(Get-JoinEstimate hosts.csv right.csv -On User $_).Count" })
Write-Figure 'A plain join, s' $plain.Seconds
Write-Figure 'A join by 100 buckets: times as long' ($grouped.Seconds / $plain.Seconds) -AtMost 2
Write-Figure 'A join by 100 buckets: MB' $grouped.Megabytes

$many = Measure-Shell '(Add-SketchElement -Path hosts.csv User -GroupBy Time -Interval 0:5:0 -WarningAction Ignore).Count' -Runs 1
Write-Figure "$($many.Result) buckets: MB" $many.Megabytes
