# A chain of three files of 10 million rows, beside the fastest of DuckDB's plans that group before they join.
Use-Data left.csv, right.csv, third.csv
$a = "(SELECT t.User AS k, count(*) AS n FROM 'left.csv' t GROUP BY k) a"
$c = "(SELECT t.Path AS k, count(*) AS n FROM 'third.csv' t GROUP BY k) c"
$plans = @(
    "SELECT sum(a.n * c.n) FROM 'right.csv' b JOIN $a ON a.k = b.User JOIN $c ON c.k = b.Path"
    "SELECT sum(c.n * x.n) FROM (SELECT b.Path AS k, sum(a.n) AS n FROM 'right.csv' b JOIN $a ON a.k = b.User GROUP BY 1) x " +
    "JOIN $c USING (k)"
    "SELECT sum(a.n * x.n) FROM (SELECT b.User AS k, sum(c.n) AS n FROM 'right.csv' b JOIN $c ON c.k = b.Path GROUP BY 1) x " +
    "JOIN $a USING (k)"
)
$best = $plans | Sort-Object { (Measure-Process (, (Get-SqlLine $_)) -Runs 1).Seconds } | Select-Object -First 1
$chain = "Get-JoinEstimate -Table left.csv, right.csv, third.csv -Link 'left.User = right.User', 'right.Path = third.Path'"
Compare-WithSql 'Chain' "($chain).Estimate" $best -AtLeast 3
Compare-WithSql 'Exact chain' "($chain -Exact).Estimate" $best
