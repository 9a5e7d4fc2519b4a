# A sum over the same join.
Use-Data left.csv, right.csv
$sum = '(Get-JoinEstimate left.csv right.csv -On User -Aggregate Sum -Value Bytes -Of Left).Estimate'
Compare-WithSql 'Sum' $sum (Get-JoinQuery left.csv right.csv -OfLeft 'sum(Bytes)') -AtLeast 4
