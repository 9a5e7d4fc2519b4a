# Needs Linux, with Debian's qemu-user, libc6-arm64-cross, libstdc++6-arm64-cross and zlib1g:arm64.
BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    . "$PSScriptRoot/../Samples.ps1"
    $emulator = Get-Command qemu-aarch64 -ErrorAction Stop
    $samples = New-Sample samples
    $random = [Random]::new(1)
    $keys = 1..40000 | ForEach-Object { [int][Math]::Pow(100000, $random.NextDouble()) }
    $rows = $keys.ForEach({ "K$_,`"Jos$([char]0xE9), $($_ % 7)`",$($_ % 100).1`n" })
    $null = New-File large.csv "k,name,v`n$(-join $rows)"
    $null = New-File large.jsonl ($keys.ForEach({ "{`"n`":[1,2],`"k`":`"K$_`"}`n" }) -join '')

    $run = "-NoProfile -NonInteractive -File '$PSScriptRoot/Sketches.ps1' '$Manifest'"
    $native = (Invoke-Shell "& '$PSScriptRoot/Sketches.ps1' '$Manifest' native") -split '\n'
    # zlib brings a second C library with it, which must not be paired with this loader.
    $libraries = '/usr/aarch64-linux-gnu'
    # The emulated system has no ICU, and the emulator can neither map code twice nor reserve the address space of a full heap.
    $emulated = (Invoke-Shell "`$env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = 1; `$env:DOTNET_EnableWriteXorExecute = 0
        `$env:DOTNET_GCHeapHardLimit = '0x40000000'; `$env:PSModulePath = `$null
        & '$($emulator.Source)' -L $libraries -E LD_LIBRARY_PATH=$libraries/lib '$env:SKIMSKETCH_ARM64_HOST' $run emulated
        exit `$LASTEXITCODE") -split '\n'
}

Describe 'PowerShell 7.4 on ARM64' {
    It 'gives the answers of this machine' {
        $emulated[0] | Should -Be Arm64
        $emulated | Select-Object -Skip 1 | Should -Be ($native | Select-Object -Skip 1)
        $emulated | Should -Contain 'store 4'
    }
    It 'saves the same bytes' {
        $expected, $actual = 'native', 'emulated' | ForEach-Object {
            , @(Get-ChildItem "$TestDrive/$_/*.sketch" | ForEach-Object { "$($_.Name) $((Get-FileHash $_).Hash)" })
        }
        $actual | Should -HaveCount ($samples.Count + 8)
        $actual | Should -Be $expected
    }
}
