# Access logs and key=value logs, beside CSV of about as many bytes.
$files = 'left.csv', 'access.log', 'pairs.log'
Use-Data $files
$lines = foreach ($file in $files) { Get-ShellLine "(Add-SketchElement -Path $file User).Count" }
$runs = Measure-Process $lines
$rates = 0..2 | ForEach-Object { (Get-Item "$data/$($files[$_])").Length / 1MB / $runs[$_].Seconds }
Write-Figure 'left.csv, MB a second' $rates[0]
1..2 | ForEach-Object { Write-Figure "$($files[$_]), bytes a second / those of CSV" ($rates[$_] / $rates[0]) -AtLeast 0.5 }
