# The same join, from JSON Lines.
Use-Data left.json, right.json
Compare-WithSql 'JSON Lines' '(Get-JoinEstimate left.json right.json -On User).Estimate' (Get-JoinQuery left.json right.json) -AtLeast 3
