BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Add-SketchElement -Resume' {
    BeforeAll {
        # One night's run: through a saved file, as a scheduled task would.
        function Invoke-Night([hashtable] $Options = @{ Property = 'k' }) {
            $s = Import-SkimSketch $store
            Add-SketchElement -Sketch $s -Path "$folder/*" -Resume @Options -ErrorAction Stop
            $s | Export-SkimSketch $store
            Get-KeyCounts $s
        }
        function Add-Text([string] $Path, [string] $Text) { [IO.File]::AppendAllText($Path, $Text) }
    }
    BeforeEach {
        $name = "$([guid]::NewGuid())"
        $folder, $store = "$TestDrive/$name", "$TestDrive/$name.sketch"
        $log = New-File "$name/app.csv" "t,k`n1,a`n2,b`n"
        New-SkimSketch | Export-SkimSketch $store
        Invoke-Night | Should -Be 'a=1 b=1'
    }

    It 'changes nothing when nothing is new' {
        $before = (Get-FileHash $store).Hash
        Invoke-Night | Should -Be 'a=1 b=1'
        (Get-FileHash $store).Hash | Should -Be $before
    }
    It 'leaves a half-written line for next time' {
        Add-Text $log "3,a`n4,lo"
        Invoke-Night | Should -Be 'a=2 b=1'
        Add-Text $log "ng`n"
        Invoke-Night | Should -Be 'a=2 b=1 long=1'
    }
    It 'counts a last line without a break once the file is <How>' -ForEach @(
        @{ How = 'renamed'; Finish = { Rename-Item $log app.csv.1 } }
        @{ How = 'compressed'; Finish = { $null = Compress-File $log; Remove-Item $log } }
    ) {
        Add-Text $log '3,c'
        Invoke-Night | Should -Be 'a=1 b=1'
        & $Finish
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
    }
    It 'follows a rotation, and tells the new file by more than its header' {
        Add-Text $log "3,c`n"
        $null = Compress-File $log "$log.1.gz"
        [IO.File]::WriteAllText($log, "t,k`n")
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        Add-Text $log "4,a`n5,d`n6,d`n7,d`n"
        Invoke-Night | Should -Be 'd=3 a=2 b=1 c=1'
    }
    It 'reads a file again that was truncated and refilled to the same length' {
        [IO.File]::WriteAllText($log, "t,k`n3,a`n4,c`n")
        Invoke-Night | Should -Be 'a=2 b=1 c=1'
    }
    It 'does not count a file twice while it is being packed' {
        $null = Compress-File $log
        $night = Invoke-Captured { Invoke-Night }
        $night.Output + $night.Warnings | Should -Be 'a=1 b=1'
    }
    It 'counts two files that begin alike as two' {
        $null = (New-File "$name/srv1.csv" "k`nann`n"), (New-File "$name/srv2.csv" "k`nann`nbob`n")
        1..2 | ForEach-Object {
            $night = Invoke-Captured { Invoke-Night }
            $night.Output + $night.Warnings | Should -Be 'ann=2 a=1 b=1 bob=1'
        }
    }
    It 'warns of a file that may be a copy' {
        Copy-Item $log "$folder/copy.csv"
        $night = Invoke-Captured { Invoke-Night }
        $night.Output | Should -Be 'a=2 b=2'
        $night.Warnings | Should -BeLike '*copy.csv*app.csv*counted twice*'
    }
    It 'remembers a #Fields line from an earlier run' {
        $iis = New-File "$name/u_ex.log" "#Fields: t k`n1 c`n#Fields: k t x`nc 2 0`n"
        Invoke-Night | Should -Be 'c=2 a=1 b=1'
        Add-Text $iis "c 3 0`n"
        Invoke-Night | Should -Be 'c=3 a=1 b=1'
    }
    It 'continues an IIS log whose padding was written over' {
        $iis = New-File "$name/u_ex.log" ("#Fields: t k`r`n1 c`r`n" + "`0" * 100)
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        [IO.File]::WriteAllText($iis, "#Fields: t k`r`n1 c`r`n2 c`r`n" + "`0" * 95)
        Invoke-Night | Should -Be 'c=2 a=1 b=1'
    }
    It 'continues UTF-16' {
        $wide = New-File "$name/wide.csv" "t,k`r`n8,c`r`n" ([Text.Encoding]::Unicode)
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        [IO.File]::AppendAllText($wide, "9,c`r`n", [Text.Encoding]::Unicode)
        Invoke-Night | Should -Be 'c=2 a=1 b=1'
    }
    It 'refuses a JSON array that changed' {
        $json = New-File "$name/all.json" '[{"k":"c"}]'
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
        [IO.File]::WriteAllText($json, '[{"k":"c"},{"k":"d"}]')
        { Invoke-Night } | Should -Throw '*JSON array*' -ErrorId 'CannotResume,*'
    }
    It 'warns when the one record of a JSON file was replaced' {
        $json = New-File "$name/page.json" "{`"k`":[`"c`",`"d`"]}`n"
        Invoke-Night | Should -Be 'a=1 b=1 c=1 d=1'
        [IO.File]::WriteAllText($json, "{`"k`":[`"c`",`"d`",`"e`"]}`n")
        (Invoke-Captured { Invoke-Night }).Warnings | Should -BeLike '*page.json*one JSON record*'
    }
    It 'tells an earlier copy from another file that begins alike' {
        $start = "t,k`n" + "0,c`n" * 100
        $null = New-File "$name/long.csv" ($start + "1,d`n" * 9)
        Invoke-Night | Should -Be 'c=100 d=9 a=1 b=1'
        $null = (New-File "$name/long.csv.bak" ($start + "1,d`n")), (New-File "$name/other.csv" ($start + "1,e`n"))
        (Invoke-Captured { Invoke-Night }).Warnings | Should -BeLike '*long.csv.bak*taken for a copy*'
        Invoke-Night | Should -Be 'c=200 d=9 a=1 b=1 e=1'
    }
    It 'warns when a short file was rewritten with the same first rows' {
        Add-Text $log "3,c`n4,d`n"
        $null = Invoke-Night
        [IO.File]::WriteAllText($log, "t,k`n1,a`n2,b`n3,c`n4,x`n")
        (Invoke-Captured { Invoke-Night }).Warnings | Should -BeLike '*rewritten*first 3 rows*'
    }
    It 'warns when a file is continued under another filter' {
        (Invoke-Captured { Invoke-Night @{ Property = 'k'; Where = @{ t = '1' } } }).Warnings | Should -BeLike '*no -Where, and now with -Where*'
        (Invoke-Captured { Invoke-Night }).Warnings | Should -BeNullOrEmpty
    }
    It 'warns of another <Option>, and reads only the new rows' -ForEach @(
        @{ Option = 'Property'; Other = { $_.k.Trim() } }
        @{ Option = 'Value'; Other = 't' }
        @{ Option = 'Where'; Other = 't -gt 0' }
    ) {
        $null = New-File "$name/next.csv" "t,k`n3,c`n"
        $options = @{ Property = 'k' }
        $options[$Option] = $Other
        $night = Invoke-Captured { Invoke-Night $options }
        $night.Output | Should -Be 'a=1 b=1 c=1'
        $night.Warnings | Should -BeLike "*now with -$Option*"
    }
    It 'does not read the logs again when -Resume is left out once' {
        Add-Text $log "3,c`n"
        $s = Import-SkimSketch $store
        (Invoke-Captured { Add-SketchElement -Sketch $s -Path $log }).Warnings | Should -BeLike '*only new rows*'
        $s | Export-SkimSketch $store
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
    }
    It 'reads a file once that has two names' {
        $null = New-Item "$folder/other.csv" -ItemType HardLink -Value $log
        (Add-SketchElement -Path "$folder/*" -Property k).Count | Should -Be 2
        Invoke-Night | Should -Be 'a=1 b=1'
    }
    It 'unites what merged sketches have read' {
        $other = Add-SketchElement -Path (New-File "$name/more.csv" "t,k`n9,c`n") -Property k -Resume
        $other | Export-SkimSketch $store -Append
        Invoke-Night | Should -Be 'a=1 b=1 c=1'
    }
    It 'refuses to merge or append sketches that read the same lines' {
        Add-Text $log "3,c`n"
        $again = Add-SketchElement -Path $log -Property k -Resume
        { Merge-SkimSketch $again, (Import-SkimSketch $store) } | Should -Throw '*app.csv*' -ErrorId 'OverlappingReads,*'
        { $again | Export-SkimSketch $store -Append } | Should -Throw -ErrorId 'OverlappingReads,*'
        Get-KeyCounts (Import-SkimSketch $store) | Should -Be 'a=1 b=1'
    }
}
