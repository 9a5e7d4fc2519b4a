# Opening and merging 1,000 saved sketches of 4 MB, beside reading their bytes.
Use-Data left.csv
$null = Measure-Shell 'Add-SketchElement -Path left.csv User | Export-SkimSketch one.sketch; 0' -Runs 1
$read, $fleet = Measure-Process -Runs 1 (
    (Get-ShellLine '(1..1000 | ForEach-Object { [IO.File]::ReadAllBytes("$pwd/one.sketch").Length }).Count'),
    (Get-ShellLine '(1..1000 | ForEach-Object { Import-SkimSketch one.sketch } | Merge-SkimSketch).Count'))
Write-Figure 'Opening and merging 1,000 sketches, s' $fleet.Seconds -AtMost 9.4
Write-Figure 'Time / that of reading the files' ($fleet.Seconds / $read.Seconds)
Write-Figure 'MB above the idle shell' $fleet.Megabytes -AtMost 500
