# The count of a join of two files of 10 million rows.
Use-Data left.csv, right.csv
Compare-WithSql 'Count' '(Get-JoinEstimate left.csv right.csv -On User).Estimate' (Get-JoinQuery left.csv right.csv) -AtLeast 4
