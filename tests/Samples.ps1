# Writes a small file of every format and packing to a folder of the test drive. Each but list.txt has the column User.
# Ann says how many of its rows have the key ann. Dot-source it after Common.ps1.
function New-Sample([string] $Folder) {
    $users = 'ann', 'bob', 'ann'
    $texts = @(
        @{ Format = 'Csv'; Name = 'users.csv'; Head = 'User,Bytes'; Row = '{0},10' }
        @{ Format = 'W3C'; Name = 'w3c.log'; Head = '#Fields: time User'; Row = '10:00:00 {0}' }
        @{ Format = 'Zeek'; Name = 'zeek.log'; Head = '#separator \x09', "#fields`tts`tUser", "#types`ttime`tstring"; Row = "1.5`t{0}" }
        @{ Format = 'Json'; Name = 'users.jsonl'; Head = @(); Row = '{{"User":"{0}"}}' }
        @{ Format = 'AccessLog'; Name = 'access.log'; Head = @(); Row = '192.0.2.1 - {0} [02/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 10' }
        @{ Format = 'KeyValue'; Name = 'pairs.log'; Head = @(); Row = 'level=info User={0} bytes=10' }
        @{ Format = 'Table'; Name = 'table.txt'; Head = 'User Bytes', '---- -----'; Row = '{0}     10' }
        @{ Format = 'Text'; Name = 'list.txt'; Head = @(); Row = '{0}' }
    )
    foreach ($text in $texts) {
        $lines = @($text.Head) + @($users | ForEach-Object { $text.Row -f $_ })
        $null = New-File "$Folder/$($text.Name)" "$($lines -join "`n")`n"
        [pscustomobject]@{ Format = $text.Format; Name = $text.Name; Ann = 2 }
    }

    $fixtures = "$Root/tests/Fixtures/containers"
    $count = @(Import-Csv "$fixtures/rows.csv" | Where-Object User -EQ ann).Count
    foreach ($name in 'rows.csv.gz', 'rows.csv.zst', 'rows.csv.bz2', 'rows.csv.xz', 'rows.zip', 'rows.xlsx', 'rows.parquet') {
        Copy-Item "$fixtures/$name" "$TestDrive/$Folder"
        $format = switch -Wildcard ($name) { *.xlsx { 'Excel' } *.parquet { 'Parquet' } default { 'Csv' } }
        [pscustomobject]@{ Format = $format; Name = $name; Ann = $count }
    }
}
