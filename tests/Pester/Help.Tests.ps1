BeforeDiscovery {
    $commands = (Import-PowerShellDataFile "$PSScriptRoot/../../SkimSketch.psd1").CmdletsToExport
    $pages = 'README.md', 'docs/recipes.md', 'docs/investigation.md', 'docs/input.md', 'docs/queries.md', 'docs/scheduling.md'
}
BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    Copy-Item "$Root/examples/data/*" $TestDrive -Recurse
    Push-Location $TestDrive
}
AfterAll { Pop-Location }

Describe 'The manifest' {
    It 'exports every cmdlet that is built' {
        $built = (Get-Command New-SkimSketch).ImplementingType.Assembly.GetExportedTypes() |
            ForEach-Object { $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) } |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" }
        (Import-PowerShellDataFile $Manifest).CmdletsToExport | Should -Be ($built | Sort-Object)
    }
}

Describe 'Get-Help <_>' -ForEach $commands {
    BeforeAll { $command, $help = (Get-Command $_), (Get-Help $_ -Full) }

    It 'has a synopsis and outputs' {
        $help.Synopsis | Should -Match '^[A-Z][a-z]+ .*\.$'
        $help.returnValues.returnValue.type.name | Should -Be $command.OutputType.Name
        "$($help.returnValues.returnValue.description.Text)" | Should -Not -BeNullOrEmpty
    }
    It 'describes every parameter' {
        $described = $help.parameters.parameter | Where-Object { "$($_.description.Text)".Trim() }
        $command.Parameters.Keys | Where-Object { $_ -notin $described.name -and $_ -notin [Management.Automation.Cmdlet]::CommonParameters } |
            Should -BeNullOrEmpty
    }
    It 'has examples that run without an error or a warning' {
        $help.examples.example.code -like "*$command*" | Should -Not -BeNullOrEmpty
        foreach ($code in $help.examples.example.code) {
            $result = Invoke-Captured ([scriptblock]::Create($code))
            $result.Errors + $result.Warnings | Should -BeNullOrEmpty -Because $code
        }
    }
}

Describe 'The order of parameters in help' {
    It 'leads with the sides, and ends with the settings of the algorithms' {
        $help = Get-Help Get-JoinEstimate -Full
        foreach ($list in $help.parameters, $help.syntax.syntaxItem[0]) {
            $list.parameter.name[0..4] | Should -Be 'Left', 'Right', 'On', 'LeftOn', 'RightOn'
            $list.parameter.name[-3..-1] | Should -Be 'Width', 'Depth', 'DomainBits'
        }
    }
}

Describe 'about_SkimSketch' {
    It 'is found, and names every error id' {
        $text = Get-Help about_SkimSketch | Out-String
        $ids = [SkimSketch.SketchError].GetEnumNames()
        $ids | Where-Object { $text -cnotmatch "\b$_\b" } | Should -BeNullOrEmpty
    }
}

Describe 'The examples in <_>' -ForEach $pages {
    BeforeAll { . "$PSScriptRoot/StandIns.ps1" }

    It 'run, and print what the page shows' {
        $blocks = [regex]::Matches((Get-Content "$Root/$_" -Raw -Encoding UTF8), '(?ms)^```powershell\n(.*?)^```\n(?:\n```text\n(.*?)^```)?')
        $blocks.Count | Should -BeGreaterThan 0
        # Bars and the plus-minus sign depend on the terminal, and so does the spacing after them.
        $comparable = { $args[0] -replace '\x1B\[[\d;]*m|[#\u2588-\u258F]' -replace '\u00B1 ', '+-' -replace '\s+', ' ' -replace '^ | $' }
        Use-Culture en-US {
            foreach ($block in $blocks) {
                $ErrorActionPreference = 'Stop'
                $printed = . ([scriptblock]::Create($block.Groups[1].Value)) | Out-String -Width 80
                if ($block.Groups[2].Success) { & $comparable $printed | Should -BeExactly (& $comparable $block.Groups[2].Value) }
            }
        }
    }
}

Describe 'The scripts that ship' {
    It 'keep to the syntax of Windows PowerShell 5.1' {
        $views = Select-Xml -Path "$Root/module/*.ps1xml" -XPath //ScriptBlock | ForEach-Object { $_.Node.InnerText }
        $files = Get-Content $Manifest, "$Root/module/SkimSketch.psm1", "$Root/examples/Nightly.ps1", "$Root/examples/Demo.ps1" -Raw -Encoding UTF8
        $newer = 'QuestionMark', 'QuestionQuestion', 'QuestionQuestionEquals', 'QuestionDot', 'QuestionLBracket', 'AndAnd', 'OrOr', 'Clean'
        foreach ($script in $views + $files) {
            $tokens = $errors = $null
            $null = [Management.Automation.Language.Parser]::ParseInput($script, [ref]$tokens, [ref]$errors)
            @($errors) + @($tokens | Where-Object { "$($_.Kind)" -in $newer }) | Should -BeNullOrEmpty
            # Without a byte-order mark, 5.1 reads a script in the ANSI code page.
            $script | Should -Not -Match '[^\x00-\x7F]|`e|`u\{'
        }
    }
}
