BeforeDiscovery { $hasChromium = [bool](Get-Command chromium -ErrorAction Ignore) }

Describe 'Reports in Chromium' -Skip:(-not $hasChromium) {
    BeforeAll {
        . "$PSScriptRoot/../Common.ps1"
        . "$PSScriptRoot/../Schema.ps1"

        function Invoke-Chromium {
            $flags = '--headless', '--disable-gpu', '--no-first-run', '--disable-background-networking', '--disable-component-update',
                '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', "--user-data-dir=$TestDrive/profile"
            # Chromium does not start as root with its sandbox.
            if (-not $IsWindows -and (id -u) -eq '0') { $flags += '--no-sandbox' }
            chromium @flags @args 2>$null
        }
        function Format-Number($Number) { $Number.ToString('N0', [cultureinfo]::InvariantCulture) }

        $markup = '<script>document.title=1</script>', '<img src=missing.png>', '</td></table><h1>x', '&amp; "quoted" ]]>', ('w' * 250)
        $column = '<b onclick=x>' + 'c' * 90
        $left, $right = '<i>left & co', 'right' | ForEach-Object {
            $path = Join-Path $TestDrive "$($IsWindows ? $_ -replace '[<>]' : $_).csv"
            $markup + $markup + "only in $_" | ForEach-Object { [pscustomobject]@{ $column = $_; g = $_ } } | Export-Csv -LiteralPath $path
            $path
        }
        Export-JoinReport "$TestDrive/markup.html" $left $right -On $column
        Find-JoinKey $left $right | Export-JoinReport "$TestDrive/markup-map.html"
        Get-JoinEstimate $left $right -On $column -GroupBy g | Export-JoinReport "$TestDrive/markup-groups.html"

        $rows = 1..40000 | ForEach-Object { @{ k = if ($_ % 2) { $_ } else { $_ % 50 }; g = $_ % 45; w = 1000000 } }
        $a, $b = $rows, $rows[9000..39999] | ForEach-Object { $_ | Add-SketchElement k -Weight w -Memory 16KB }
        Export-JoinReport "$TestDrive/estimate.html" $a $b 3>$null
        $groups = $rows | Add-SketchElement k -GroupBy g | Get-JoinEstimate $b 3>$null
        $groups | Export-JoinReport "$TestDrive/groups.html"

        $null = New-Hospital "$TestDrive/hospital"
        $links = Find-JoinKey -Path "$TestDrive/hospital"
        $links | Export-JoinReport "$TestDrive/map.html"

        Copy-Item "$PSScriptRoot/frames.html" $TestDrive
        $pages = 'markup', 'markup-map', 'markup-groups', 'estimate', 'groups', 'map'
        $dom = Invoke-Chromium --allow-file-access-from-files --dump-dom "$([uri]::new("$TestDrive/frames.html", 'Absolute').AbsoluteUri)#$($pages -join ',')"
        $seen = [uri]::UnescapeDataString([regex]::Match("$dom", '<pre>(.*?)</pre>').Groups[1].Value) | ConvertFrom-Json
        function Get-Seen([string] $Page) { $seen | Where-Object { $_.page -eq $Page -and $_.width -eq 1400 } }
    }

    It 'has nothing that overflows at 400 or 1,400 pixels' {
        $seen.width | Should -Be ($pages | ForEach-Object { 400, 1400 })
        $seen | Where-Object overflow | ForEach-Object { "$($_.page) $($_.width): $($_.overflow)" } | Should -BeNullOrEmpty
    }
    It 'asks for nothing, and has no element that could' {
        $seen.requests | Should -BeNullOrEmpty
        $seen.tags | Should -Contain 'svg'
        $seen.tags -match '^(script|img|image|iframe|object|embed|a|form|use|b|i)$' | Should -BeNullOrEmpty
        $seen.attributes -match '^(on|src)' | Should -BeNullOrEmpty
    }
    It 'is light or dark as the reader prefers' {
        $light, $dark = $seen[0, 1].background | ForEach-Object { [int][regex]::Match($_, '\d+').Value }
        $light | Should -BeGreaterThan 200
        $dark | Should -BeLessThan 50
    }
    It 'shows keys, columns and file names as text' {
        (Get-Seen markup).rows.heaviest | ForEach-Object { $_[0] } | Sort-Object | Should -Be ($markup | Sort-Object)
        (Get-Seen markup).heading | Should -Be "The inner join of $([IO.Path]::GetFileNameWithoutExtension($left)) and right on $column has exactly 20 rows."
        (Get-Seen markup-map).rows.links | ForEach-Object { $_[0] } | Should -Be (Find-JoinKey $left $right).Link
    }
    It 'shows the numbers of the cmdlets' {
        $range = { "$(Format-Number $args[0].LowerBound) to $(Format-Number $args[0].UpperBound)" }
        (Get-Seen estimate).rows.size[2][1] | Should -Be (& $range (Get-JoinEstimate $a $b 3>$null))
        (Get-Seen estimate).rows.left[1][1] | Should -Be (& $range (Get-JoinEstimate $a $b -JoinType Anti 3>$null))
        (Get-Seen groups).rows.groups | ForEach-Object { $_[0..1] -join ' ' } | Should -Be ($groups | ForEach-Object { "$($_.Group) $(& $range $_)" })
        (Get-Seen map).rows.links | ForEach-Object { $_[0, 2, 5] -join ' ' } |
            Should -Be ($links | ForEach-Object { "$($_.Link) $(Format-Number $_.MatchedKeys) $(Format-Number $_.JoinRows)" })
    }
    It 'draws each of thirty tables once, and none over another' {
        foreach ($view in $seen | Where-Object page -EQ map) { $view.boxes, $view.collisions | Should -Be 30, 0 }
    }
    It 'prints a report on two sides on at most two sheets' {
        $null = Invoke-Chromium "--print-to-pdf=$TestDrive/estimate.pdf" "$TestDrive/estimate.html"
        [regex]::Matches([IO.File]::ReadAllText("$TestDrive/estimate.pdf"), '/Type /Page\b').Count | Should -BeIn 1, 2
    }
}
