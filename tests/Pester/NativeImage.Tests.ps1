BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'An image that was compiled ahead of time' -Skip:($PSVersionTable.PSEdition -ne 'Core' -or $env:SKIMSKETCH_FRAMEWORK) {
    It 'is loaded only if it was made from the assembly beside it' {
        $copy = (New-Item -ItemType Directory "$TestDrive/copy/bin/net8.0").Parent.Parent.FullName
        Copy-Item $Manifest, "$Root/module" $copy -Recurse
        Copy-Item "$Root/bin/net8.0/*.dll" "$copy/bin/net8.0"
        $platform = "$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)-net$([Environment]::Version.Major).0"
        $images = New-Item -ItemType Directory "$copy/bin/net8.0/$platform"
        Copy-Item "$copy/bin/net8.0/SkimSketch.Core.dll" $images

        # The image of an earlier build has another stamp in its header.
        $stale = [IO.File]::ReadAllBytes("$copy/bin/net8.0/SkimSketch.PowerShell.dll")
        $stamp = [BitConverter]::ToInt32($stale, 0x3C) + 8
        $stale[$stamp] = $stale[$stamp] -bxor 1
        [IO.File]::WriteAllBytes("$images/SkimSketch.PowerShell.dll", $stale)

        $folders = Invoke-Shell "Import-Module '$copy/SkimSketch.psd1'
            (New-SkimSketch).GetType(), (Get-Command New-SkimSketch).ImplementingType |
                ForEach-Object { (Get-Item `$_.Assembly.Location).Directory.Name }"
        -split $folders | Should -Be $platform, 'net8.0'
    }
}
