# What joins add to the shell's memory: three in a row, and one of ten times the rows.
Use-TenfoldData

$three = Measure-Shell '(1..3 | ForEach-Object { Get-JoinEstimate left.csv right.csv -On User }).Count'
$tenfold = Measure-Shell '(Get-JoinEstimate left?.csv right?.csv -On User).Estimate' -Runs 1
Write-Figure 'Three joins, MB above the idle shell' $three.Megabytes -AtMost 100
Write-Figure 'One of ten times the rows, MB' $tenfold.Megabytes -AtMost 100
Write-Figure 'One of ten times the rows, s' $tenfold.Seconds
