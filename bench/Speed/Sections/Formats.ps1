# One file of each other kind of text, beside only reading and unpacking it.
Use-Data quoted.csv, w3c.log, packed.csv.gz
foreach ($file in 'quoted.csv', 'w3c.log', 'packed.csv.gz') {
    $stream = "[IO.File]::OpenRead('$data/$file')"
    if ($file -like '*.gz') { $stream = "[IO.Compression.GZipStream]::new($stream, [IO.Compression.CompressionMode]::Decompress)" }
    $unpacked, $ours = Measure-Process (
        (Get-ShellLine "`$s, `$b, `$n = $stream, [byte[]]::new(1MB), 0L; while (`$r = `$s.Read(`$b, 0, 1MB)) { `$n += `$r }; `$n"),
        (Get-ShellLine "(Add-SketchElement -Path $file User).Count"))
    Write-Figure "$file, MB of text a second" ($unpacked.Result / 1MB / $ours.Seconds)
    Write-Figure "$file, time / that of reading its bytes" ($ours.Seconds / $unpacked.Seconds)
}
