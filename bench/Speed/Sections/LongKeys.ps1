# The same join, with keys of 24 characters.
Use-Data long-left.csv, long-right.csv
Compare-WithSql 'Long keys' '(Get-JoinEstimate long-left.csv long-right.csv -On User).Estimate' (Get-JoinQuery long-left.csv long-right.csv) -AtLeast 4
