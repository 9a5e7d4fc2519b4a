# 5,000 files of 100 rows, beside Import-Csv alone.
Use-Data small
$imported, $ours = Measure-Process (
    (Get-ShellLine '$null = Import-Csv (Convert-Path small/*.csv); 0'), (Get-ShellLine '(Add-SketchElement -Path small/*.csv User).Count'))
Write-Figure 'Import-Csv, s' $imported.Seconds
Write-Figure 'Add-SketchElement -Path, s' $ours.Seconds
Write-Figure 'Times as fast as Import-Csv' ($imported.Seconds / $ours.Seconds) -AtLeast 1
