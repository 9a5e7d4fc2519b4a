# What each row option adds to the time of one file with a plain key. The filter keeps four rows in five.
Use-Data left.csv
$options = 'User', 'User -Where @{ Path = ''/api/*'' }', 'User, Host', 'Bytes -KeyType Number', 'User -Value Bytes'
$runs = Measure-Process ($options | ForEach-Object { Get-ShellLine "(Add-SketchElement -Path left.csv $_).Count" })
Write-Figure 'A plain key, s' $runs[0].Seconds
1..4 | ForEach-Object { Write-Figure "$($options[$_]): times as long" ($runs[$_].Seconds / $runs[0].Seconds) -AtMost 1.5 }
