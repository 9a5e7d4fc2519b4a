BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'The netstandard2.0 build, on .NET Framework or Mono' {
    It 'gives the answers and writes the files that the net8.0 build does' {
        if (-not $IsWindows -and -not (Get-Command mono -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'Mono is not installed' }
        $built = "$Root/artifacts/bin/SkimSketch.Portability"
        $program, $old, $new = 'program', 'old', 'new' | ForEach-Object { New-Item -ItemType Directory "$TestDrive/$_" }
        # Exactly the libraries that ship, beside the program and its binding redirects.
        Copy-Item "$built/release_net472/SkimSketch.Portability.exe*", "$Root/bin/netstandard2.0/*.dll" $program

        $rows = (1..30000 | ForEach-Object { "`"K$($_ * $_ % 7919)`",Jos$([char]0xE9) $($_ % 50)`r`n" }) -join ''
        $first, $second = (Compress-File (New-File a.csv "k,v`r`n$rows")), (Compress-File (New-File b.csv $rows))
        [IO.File]::WriteAllBytes("$TestDrive/members.gz", [IO.File]::ReadAllBytes($first) + [IO.File]::ReadAllBytes($second))
        [IO.File]::WriteAllBytes("$TestDrive/cut.gz", [IO.File]::ReadAllBytes($first)[0..5000])
        $files = "$TestDrive/members.gz", "$TestDrive/cut.gz", "$Root/examples/data/u_ex260302.log",
            (New-File wide.csv "k,v`r`n$rows" ([Text.Encoding]::Unicode)), (New-File rows.json '[{"a":{"b":[1.50,"\u00c9"]}},{"a":null}]')

        $expected = dotnet "$built/release_net10.0/SkimSketch.Portability.dll" $new @files
        $actual = if ($IsWindows) { & "$program/SkimSketch.Portability.exe" $old @files } else { mono "$program/SkimSketch.Portability.exe" $old @files }
        $actual | Should -Be $expected
        $actual | Should -Contain 'cut.gz MalformedFile'
        $hashes = Get-ChildItem $old | Get-FileHash
        $hashes | Should -HaveCount 14
        $hashes.Hash | Should -Be (Get-ChildItem $new | Get-FileHash).Hash
    }
}
