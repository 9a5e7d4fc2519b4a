# A chain of three files of 10 million rows. DuckDB's best plan groups the two ends and probes them with the middle file's rows.
Use-Data left.csv, right.csv, third.csv

function Compare-Chain([string] $Name, [string] $Column, [string] $Switch, [double] $AtLeast = [double]::MinValue) {
    $command = "(Get-JoinEstimate -Table left.csv, right.csv, third.csv -Link 'left.User = right.User', " +
    "'right.$Column = third.$Column' $Switch).Estimate"
    $query = "SELECT sum(a.n * c.n) FROM 'right.csv' b " +
    "JOIN (SELECT t.User AS k, count(*) AS n FROM 'left.csv' t GROUP BY k) a ON a.k = b.User " +
    "JOIN (SELECT t.$Column AS k, count(*) AS n FROM 'third.csv' t GROUP BY k) c ON c.k = b.$Column"
    Compare-WithSql $Name $command $query -AtLeast $AtLeast
}

Compare-Chain 'Chain' Path -AtLeast 3
Compare-Chain 'Exact chain' Path -Switch '-Exact'
