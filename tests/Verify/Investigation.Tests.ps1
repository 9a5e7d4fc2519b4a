BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $data = "$env:SKIMSKETCH_SHARED/data"
}

Describe 'Get-JoinKey' {
    It 'finds the true top ten of two novels at 64 KB' {
        $files = "$data/words/war_and_peace.csv", "$data/words/moby_dick.csv"
        $a, $b = $files | ForEach-Object {
            $counts = @{}
            foreach ($word in [IO.File]::ReadAllLines($_) | Select-Object -Skip 1) { $counts[$word]++ }
            $counts
        }
        $truth = $a.psbase.Keys | Sort-Object { [long]$a[$_] * $b[$_] } -Descending -Top 10
        $left, $right = $files | ForEach-Object { Add-SketchElement -Path $_ word -Memory 64KB }
        $left.IsExact | Should -BeFalse
        (Get-JoinKey $left $right).Key | Should -Be $truth
    }
    It 'names tail numbers that planes lacks' {
        $keys = Get-JoinKey "$data/nycflights13/flights.csv" "$data/nycflights13/planes.csv" -On tailnum -Unmatched
        $planes = (Import-Csv "$data/nycflights13/planes.csv").tailnum
        @($keys | Where-Object { $_.IsCertain -and $_.HasName -and $_.Key -notin $planes }).Count | Should -Be 10
        $keys[0].Key, $keys[0].LeftCount | Should -Be 'N725MQ', 575
    }
}

Describe 'Find-JoinKey' {
    It 'puts <Best> first for <Left> and <Right>, whatever the headers say' -ForEach @(
        @{ Left = 'nycflights13/flights.csv'; Right = 'nycflights13/planes.csv'; Best = 'tailnum tailnum ManyToOne' }
        @{ Left = 'nycflights13/flights.csv'; Right = 'nycflights13/airports.csv'; Best = '(origin|dest) faa ManyToOne' }
        @{ Left = 'lahman/Pitching.csv'; Right = 'lahman/Salaries.csv'; Best = 'playerID playerID ManyToMany' }
    ) {
        $first = Find-JoinKey "$data/$Left" "$data/$Right" -Top 1
        "$($first.LeftProperty) $($first.RightProperty) $($first.Relationship)" | Should -Match "^$Best$"

        $names, $renamed = @{}, @{}
        foreach ($file in $Left, $Right) {
            $lines = [IO.File]::ReadAllLines("$data/$file")
            $names[$file] = $lines[0].Split(',').Trim('"')
            $lines[0] = (0..($names[$file].Count - 1) | ForEach-Object { "c$_" }) -join ','
            $renamed[$file] = New-File $file ($lines -join "`n")
        }
        $blind = Find-JoinKey $renamed[$Left] $renamed[$Right] -Top 1
        $names[$Left][$blind.LeftProperty.Substring(1)], $names[$Right][$blind.RightProperty.Substring(1)] | Should -Be $first.LeftProperty, $first.RightProperty
    }
}

Describe 'Find-JoinKey -Path' {
    It 'ranks the real links of flights and baseball above every overlap between the two, at <Memory>' -ForEach @{ Memory = 4MB }, @{ Memory = 64KB } {
        $all = Find-JoinKey -Path "$data/nycflights13", "$data/lahman" -Top 1000 -Memory $Memory
        $isChance = { (Split-Path $args[0].LeftSource) -ne (Split-Path $args[0].RightSource) }
        $before = $all.Where({ & $isChance $_ }, 'Until')
        $before.Count | Should -BeLessThan $all.Count
        $before.Link | Should -Contain 'flights.tailnum = planes.tailnum'
        $before.Link | Should -Contain 'flights.dest = airports.faa'
        $before.Link | Should -Contain 'flights.origin = airports.faa'
        $before.Link -match 'playerID = .*playerID' | Should -HaveCount 6
        Find-JoinKey -Path "$data/nycflights13", "$data/lahman" -Memory $Memory | Where-Object { & $isChance $_ } | Should -BeNullOrEmpty
    }
    It 'finds the links of thirty tables of small integers, and no others' {
        . "$PSScriptRoot/../Schema.ps1"
        $links = New-Hospital "$TestDrive/hospital"
        (Find-JoinKey -Path "$TestDrive/hospital").Link | Sort-Object | Should -Be ($links | Sort-Object)
    }
}
