BeforeAll {
    . "$PSScriptRoot/../Common.ps1"

    # The q-error is the larger of estimate / truth and truth / estimate.
    function Test-Estimates([double] $Truth, [object[]] $Joins, [double] $Median = 1.05) {
        $errors = @($Joins | ForEach-Object { [Math]::Max($_.Estimate / $Truth, $Truth / $_.Estimate) } | Sort-Object)
        $held = @($Joins | Where-Object { $_.LowerBound -le $Truth -and $Truth -le $_.UpperBound }).Count
        $exact = @($Joins | Where-Object IsExact).Count
        Write-Host ('{0}: median q-error {1:0.000}, worst {2:0.000}; {3} of {4} within bounds, {5} exact' -f
            $Truth, $errors[$Joins.Count -shr 1], $errors[-1], $held, $Joins.Count, $exact)
        $errors[$Joins.Count -shr 1] | Should -BeLessOrEqual $Median
        $errors[-1] | Should -BeLessOrEqual 2
        $held / $Joins.Count | Should -BeGreaterOrEqual 0.92
    }
}

Describe 'The join of <Files>' -ForEach @(
    @{ Folder = 'lahman'; Files = 'Batting', 'Fielding', 'Pitching'; Keys = @{ On = 'playerID' }; Rows = 8025837 }
    @{
        Folder = 'nycflights13'; Files = 'flights', 'planes', 'airports'; Rows = 277977
        Keys = @{ Link = 'flights.tailnum = planes.tailnum', 'flights.dest = airports.faa' }
    }
    @{
        Folder = 'lahman'; Files = 'Fielding', 'Batting', 'Salaries'; Rows = 1143350475
        Keys = @{ Link = 'Fielding.playerID = Batting.playerID', 'Batting.teamID = Salaries.teamID' }
    }
) {
    BeforeAll { $tables = $Files | ForEach-Object { "$env:SKIMSKETCH_SHARED/data/$Folder/$_.csv" } }

    It 'is exact at the default memory, and with -Exact at any' {
        foreach ($options in @{}, @{ Exact = $true; Memory = 256KB }) {
            $join = Get-JoinEstimate -Table $tables @Keys @options -WarningAction Stop
            $join.Estimate, $join.IsExact | Should -Be $Rows, $true
        }
    }
    It 'is close and within its bounds at 64KB' {
        Test-Estimates $Rows (1..50 | ForEach-Object { Get-JoinEstimate -Table $tables @Keys -Memory 64KB -Seed $_ -WarningAction Stop })
    }
}

# The tables are called a, b, c and so on. A filter follows its file's name. DuckDB counted the rows.
Describe 'The tree of <Name>' -ForEach @(
    @{
        Name = 'seasons and careers'; Rows = 161489
        Files = 'lahman/Batting.csv', 'lahman/Salaries.csv', 'lahman/Pitching.csv'
        Link = 'a.playerID = b.playerID', 'a.yearID = b.yearID', 'a.playerID = c.playerID'
    }
    @{
        Name = 'three keys in one link'; Rows = 421528
        Files = 'lahman/Batting.csv', 'lahman/Fielding.csv', 'lahman/Salaries.csv'
        Link = 'a.playerID = b.playerID', 'a.yearID = b.yearID', 'a.teamID = b.teamID',
        'b.playerID = c.playerID'
    }
    @{
        Name = 'sluggers beside well-paid pitchers'; Rows = 54688
        Files = 'lahman/Salaries.csv salary -gt 1000000', 'lahman/Fielding.csv POS -eq "P"', 'lahman/Batting.csv HR -ge 10',
        'lahman/Pitching.csv'
        Link = 'a.playerID = b.playerID', 'b.yearID = c.yearID', 'b.teamID = c.teamID',
        'c.playerID = d.playerID'
    }
    @{
        Name = 'team-mates of winners'; Rows = 2305675
        Files = 'lahman/Pitching.csv W -ge 15', 'lahman/Batting.csv', 'lahman/Fielding.csv',
        'lahman/Salaries.csv', 'lahman/Pitching.csv'
        Link = 'a.playerID = b.playerID', 'b.yearID = c.yearID', 'b.teamID = c.teamID',
        'c.playerID = d.playerID', 'c.yearID = d.yearID', 'd.playerID = e.playerID'
    }
    @{
        Name = 'planes and flight numbers'; Rows = 54368936
        Files = 'nycflights13/flights.csv month -eq 1', 'nycflights13/flights.csv', 'nycflights13/flights.csv month -ge 11',
        'nycflights13/planes.csv seats -gt 150'
        Link = 'a.tailnum = b.tailnum', 'b.carrier = c.carrier', 'b.flight = c.flight',
        'c.tailnum = d.tailnum'
    }
    @{
        Name = 'a plane''s day'; Rows = 16269252
        Files = 'nycflights13/flights.csv', 'nycflights13/flights.csv', 'nycflights13/flights.csv'
        Link = 'a.tailnum = b.tailnum', 'a.month = b.month', 'a.day = b.day',
        'b.flight = c.flight', 'b.month = c.month'
    }
    @{
        Name = 'four hops on one airline'; Rows = 571080087
        Files = 'openflights/routes.dat', 'openflights/routes.dat', 'openflights/routes.dat',
        'openflights/routes.dat'
        Link = 'a.H1 = b.H1', 'a.H5 = b.H3', 'b.H1 = c.H1',
        'b.H5 = c.H3', 'c.H1 = d.H1', 'c.H5 = d.H3'
    }
    @{
        Name = 'words of two books'; Rows = 9916874577202
        Files = 'words/moby_dick.csv', 'words/war_and_peace.csv', 'words/moby_dick.csv'
        Link = 'a.word = b.word', 'b.word = c.word'
    }
) {
    BeforeAll {
        $tables = for ($i = 0; $i -lt $Files.Count; $i++) {
            $file, $filter = $Files[$i] -split ' ', 2
            $table = @{ Name = 'abcde'.Substring($i, 1); Path = "$env:SKIMSKETCH_SHARED/data/$file"; NoHeader = $file -like '*.dat' }
            if ($filter) { $table.Where = $filter }
            $table
        }
    }

    It 'is exact with -Exact, and close at the default memory' {
        $join = Get-JoinEstimate -Table $tables -Link $Link -Exact -WarningAction Stop
        $join.Estimate, $join.IsExact | Should -Be $Rows, $true
        Test-Estimates $Rows (Get-JoinEstimate -Table $tables -Link $Link -WarningAction Stop)
    }
    It 'is close and within its bounds at 64KB' {
        $joins = 1..25 | ForEach-Object { Get-JoinEstimate -Table $tables -Link $Link -Memory 64KB -Seed $_ -WarningAction Stop }
        Test-Estimates $Rows $joins
    }
}

Describe 'Sketches of three files' {
    It 'are exact at the default memory, and close at 64KB' {
        $files = 'Batting', 'Fielding', 'Pitching' | ForEach-Object { "$env:SKIMSKETCH_SHARED/data/lahman/$_.csv" }
        function Get-Answer([hashtable] $Options) {
            Get-JoinEstimate -Table ($files | ForEach-Object { Add-SketchElement playerID -Path $_ @Options })
        }
        $join = Get-Answer @{}
        $join.Estimate, $join.IsExact | Should -Be 8025837, $true
        # Sketches cannot be read again for the keys that matter, so they are less close than files.
        Test-Estimates 8025837 (1..25 | ForEach-Object { Get-Answer @{ Memory = 64KB; Seed = $_ } }) -Median 1.15
    }
}
