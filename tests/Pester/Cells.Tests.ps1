BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe '-Split' {
    It 'trims the pieces and drops empty ones, from files and objects alike' {
        $path = New-File lists.csv "G,K`n1,ann; bob;`n2,;`n3,ann"
        foreach ($sketch in (Add-SketchElement -Path $path K -Split ';'), (Import-Csv $path | Add-SketchElement K -Split ';')) {
            Get-KeyCounts $sketch | Should -Be 'ann=2 bob=1'
            $sketch.NullCount | Should -Be 1
        }
    }
    It 'splits each element and each part of a key, before -KeyPattern' {
        $row = @{ A = 'x\a || x\b', 'y\a'; B = 'z\1||z\2' }
        $keys = $row | Add-SketchElement A, B -Split '||' -KeyPattern '\\(.)' | Get-SketchFrequency | Sort-Object Key
        "$($keys | ForEach-Object { "$($_.Key)=$($_.Estimate)" })" | Should -Be 'a, 1=2 a, 2=2 b, 1=1 b, 2=1'
    }
    It 'holds for one side, and leaves the rows of Select-JoinRow whole' {
        $left = @{ Path = New-File groups.csv "G,K`n1,ann;bob`n2,cy"; Split = ';' }
        (Select-JoinRow $left (New-File staff.csv "K,N`nbob,1") -On K).K | Should -BeExactly 'ann;bob'
    }
}

Describe 'Paths into objects' {
    It '<Path> gives <Keys>' -ForEach @(
        @{ Path = 'Properties[1].Value'; Keys = 'bob=1' }
        @{ Path = 'Properties[-2].Value'; Keys = 'ann=1' }
        @{ Path = 'Properties.Count'; Keys = '2=1' }
        @{ Path = 'Grid[1][0]'; Keys = '3=1' }
        @{ Path = 'Own[0]'; Keys = 'name=1' }
        @{ Path = 'Detail.Actors[0].Name'; Keys = 'cy=1' }
        @{ Path = 'Detail.Length'; Keys = '26=1' }
        @{ Path = 'MESSAGE'; Keys = 'ab=1' }
    ) {
        $row = [pscustomobject]@{
            Properties = [Collections.Generic.List[object]]@([pscustomobject]@{ Value = 'ann' }, @{ Value = 'bob' })
            Grid = (1, 2), (3, 4); Own = , 'element'; 'Own[0]' = 'name'
            Detail = '{"Actors":[{"Name":"cy"}]}'; __CURSOR = 's'; MESSAGE = 97, 98
        }
        Get-KeyCounts ($row | Add-SketchElement $Path) | Should -Be $Keys
    }
    It 'takes an index past the end for an empty key, unless no row has it' {
        (@{ P = 1, 2 }, @{ P = , 1 } | Add-SketchElement 'P[1]').NullCount | Should -Be 1
        { @{ P = 1, 2 } | Add-SketchElement 'P[2]' -WarningAction Ignore } | Should -Throw -ErrorId 'PropertyNotFound,*'
    }
    It 'lists the names in a cell when a path is misspelt' {
        { @{ D = '{"Name":1}' } | Add-SketchElement D.Nam -WarningAction Ignore } | Should -Throw "*'D.Name'*"
    }
}

Describe 'Piped files' {
    BeforeAll {
        $null = (New-File 'logs/a/one.csv' "Name,Login`nx,ann`n"), (New-File 'logs/two [1].csv' "Name,Login`ny,ann`n")
        $items = Get-ChildItem $TestDrive/logs -Recurse
    }
    It 'are read when a file object lacks the property, and folders are passed over' {
        Get-KeyCounts ($items | Add-SketchElement Login) | Should -Be 'ann=2'
    }
    It 'are read when -Format is given' {
        ($items | Add-SketchElement Name -Format Auto | Get-SketchFrequency).Key | Sort-Object | Should -Be 'x', 'y'
    }
    It 'are the rows when they have the property, with a warning if their header has it too' {
        $result = Invoke-Captured { $items | Add-SketchElement Name }
        $result.Output[0].Count | Should -Be 3
        "$($result.Warnings)" | Should -BeLike '*-Format Auto*'
        (Invoke-Captured { $items | Add-SketchElement Extension }).Warnings | Should -BeNullOrEmpty
    }
    It 'say how to read their lines when a pattern matches none of their names' {
        (Invoke-Captured { $items | Add-SketchElement -Pattern ',(ann)' }).Warnings | Should -BeLike '*-Format Auto*'
        Get-KeyCounts ($items | Add-SketchElement -Pattern ',(ann)' -Format Auto) | Should -Be 'ann=2'
    }
    It 'are resumed' {
        $sketch = New-SkimSketch
        1..2 | ForEach-Object { $items | Add-SketchElement Login -Sketch $sketch -Resume }
        $sketch.Count | Should -Be 2
    }
    It 'give an empty sketch when there are none' {
        (@() | Add-SketchElement Login -Format Csv).Count | Should -Be 0
    }
}

Describe 'Things that are no rows' {
    It 'refuses the output of Format-Table' {
        { [pscustomobject]@{ K = 1 } | Format-Table | Add-SketchElement } | Should -Throw '*Format-Table*'
        { [pscustomobject]@{ K = 1 } | Format-List | Add-SketchElement K } | Should -Throw '*Format-Table*' -ErrorId 'PropertyNotFound,*'
    }
}

Describe 'A wrapper in the released spelling' {
    It 'serves names, filters and script blocks' {
        $path = New-File trail.json '{"Records":[{"op":"Get","who":"ann"},{"op":"Put","who":"bob"}]}'
        Get-KeyCounts (Add-SketchElement -Path $path Records.who -Where @{ 'Records.op' = 'Put' }) | Should -Be 'bob=1'
        (Add-SketchElement -Path $path { $_.Records.who }).Count | Should -Be 2
        (Add-SketchElement -Path $path).Name | Should -Be 'op', 'who'
    }
}

Describe 'Fields of one list that is not the rows' {
    BeforeAll { $page = '{"owner":1,"log":[{"op":"Get","who":"ann"},{"op":"Put","who":"bob","error":"x"}]}' }
    It 'warn in a file, until -RecordPath says what is meant' -ForEach @{ 'log.op' = 'Put' }, @{ 'log.error' = 'x' } {
        $read = @{ Path = New-File pages.json "$page$page"; Property = 'log.who'; Where = $_ }
        "$((Invoke-Captured { Add-SketchElement @read }).Warnings)" | Should -BeLike "*not paired*-RecordPath 'log'*"
        foreach ($case in @{ Rows = 'log'; Count = 2 }, @{ Rows = '.'; Count = 4 }) {
            $result = Invoke-Captured { Add-SketchElement @read -RecordPath $case.Rows }
            $result.Output[0].Count | Should -Be $case['Count']
            $result.Warnings | Should -BeNullOrEmpty
        }
    }
    It 'warn within a wrapper, in a cell and on the pipeline' {
        $path = New-File wrapped.json "{`"value`":[$page,$page]}"
        (Invoke-Captured { Add-SketchElement -Path $path log.who, log.op }).Warnings | Should -BeLike '*not paired*'
        (Invoke-Captured { @{ D = $page } | Add-SketchElement D.log.who, D.log.op }).Warnings | Should -BeLike "*not paired*'D.log'*"
        (Invoke-Captured { $page | ConvertFrom-Json | Add-SketchElement log.who -Where 'log.op -eq "Put"' }).Warnings |
            Should -BeLike '*not paired*'
    }
    It 'warn when the lists are columns' {
        $path = New-File columns.json '{"op":["Get","Put"],"who":["ann","bob"]}'
        (Invoke-Captured { Add-SketchElement -Path $path who, op }).Warnings | Should -BeLike '*If they are columns*'
    }
    It 'are told from lists of their own, and from lists of one' {
        $path = New-File events.json ('{"h":{"ip":[1,2],"tag":[3,4]},"t":[{"a":1,"b":2}]}', '{"h":{"ip":[1,2],"tag":[3]},"t":[{"a":1,"b":2}]}' -join "`n")
        (Invoke-Captured { Add-SketchElement -Path $path h.ip, h.tag, t.a, t.b }).Warnings | Should -BeNullOrEmpty
    }
}

Describe 'JSON from services' {
    It 'has its rows in pages marked by <_>' -ForEach '"expand":"x","startAt":0', '"ts":1,"response_metadata":{"next_cursor":""}' {
        $path = New-File marked.json ("{$_,`"found`":[{`"who`":`"ann`"},{`"who`":`"bob`"}]}`n" * 2)
        (Add-SketchElement -Path $path who).Count | Should -Be 4
    }
    It 'may leave out the last cells of a row under a header row' {
        $path = New-File sheet.json '{"range":"A1:B3","values":[["who","note"],["ann"],["bob","x"]]}'
        Get-KeyCounts (Add-SketchElement -Path $path who -ErrorAction Stop) | Should -Be 'ann=1 bob=1'
    }
    It 'gives the bytes of a repeated journal field as one key, piped too' {
        $entry = '{"__CURSOR":"s","TAG":[[97,98],"c"]}' | ConvertFrom-Json
        Get-KeyCounts ($entry | Add-SketchElement TAG) | Should -Be 'ab=1 c=1'
    }
}
