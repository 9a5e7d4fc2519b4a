# Loads the build that suits the host, apart from other modules' copies of its dependencies.
# SKIMSKETCH_FRAMEWORK=netstandard2.0 makes PowerShell 7 load the build for Windows PowerShell, to test it.
$ErrorActionPreference = 'Stop'
$isCore = $PSVersionTable.PSEdition -eq 'Core'
$framework = if ($env:SKIMSKETCH_FRAMEWORK) { $env:SKIMSKETCH_FRAMEWORK }
elseif ($isCore -and [Environment]::Version.Major -ge 8) { 'net8.0' }
else { 'netstandard2.0' }

$folder = [IO.Path]::Combine([IO.Path]::GetDirectoryName($PSScriptRoot), 'bin', $framework)
$cmdlets = [IO.Path]::Combine($folder, 'SkimSketch.PowerShell.dll')
if (-not [IO.File]::Exists($cmdlets)) {
    throw "SkimSketch has not been built: '$cmdlets' is missing. Run build.ps1 Build."
}

if ($isCore) {
    # One context for the process, so that all runspaces share one Sketch type.
    $gate = [string]::Intern('SkimSketch')
    [Threading.Monitor]::Enter($gate)
    try {
        $context = $null
        foreach ($existing in [Runtime.Loader.AssemblyLoadContext]::All) {
            if ($existing.Name -eq $gate) { $context = $existing }
        }
        if (-not $context -and $framework -eq 'net8.0') {
            $loader = [Reflection.Assembly]::LoadFrom([IO.Path]::Combine($folder, 'SkimSketch.Loader.dll'))
            $context = $loader.GetType('SkimSketch.Loader.ModuleContext')::new($gate, $folder)
        }
        elseif (-not $context) {
            # That build cannot have a context of its own type, but any context looks first among the assemblies that it has.
            $context = [Runtime.Loader.AssemblyLoadContext]::new($gate)
            $runtime = [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory()
            foreach ($file in [IO.Directory]::GetFiles($folder, '*.dll')) {
                if (-not [IO.File]::Exists([IO.Path]::Combine($runtime, [IO.Path]::GetFileName($file)))) {
                    $null = $context.LoadFromAssemblyPath($file)
                }
            }
        }
        $assembly = $context.LoadFromAssemblyName([Reflection.AssemblyName]::new('SkimSketch.PowerShell'))
    }
    finally {
        [Threading.Monitor]::Exit($gate)
    }
    if ($assembly.GetName().Version -ne [Reflection.AssemblyName]::GetAssemblyName($cmdlets).Version) {
        throw "SkimSketch $($assembly.GetName().Version) is already loaded. Start a new PowerShell to use another version."
    }
}
else {
    # .NET Framework refuses an assembly that Windows has marked as coming from the internet or a restricted site, in words that
    # do not say so. Some would only be loaded in the middle of a command.
    foreach ($file in [IO.Directory]::GetFiles($folder, '*.dll')) {
        if ((Get-Content -LiteralPath $file -Stream Zone.Identifier -ErrorAction Ignore) -match '^ZoneId=[34]') {
            $module = [IO.Path]::GetDirectoryName($PSScriptRoot).Replace("'", "''")
            throw "Windows has blocked SkimSketch's files, as they were downloaded. If you trust them, run this and import it again: Get-ChildItem -LiteralPath '$module' -Recurse -File | Unblock-File"
        }
    }
    $assembly = [Reflection.Assembly]::LoadFrom($cmdlets)
    $assembly.GetType('SkimSketch.PowerShell.Hosting.DependencyResolver')::Register()
}

# PowerShell imports an assembly once, even with -Force, so an earlier import of it has to go.
foreach ($earlier in Get-Module -All -Name '*SkimSketch.PowerShell*') {
    Remove-Module -ModuleInfo $earlier -Force -WhatIf:$false -Confirm:$false
}
Import-Module -Assembly $assembly
if ($isCore) {
    # The library has no cmdlets, but only this makes [SkimSketch.Sketch] and its other types known to scripts.
    Import-Module -Assembly $context.LoadFromAssemblyName([Reflection.AssemblyName]::new('SkimSketch.Core'))
}
foreach ($name in 'SketchSerialization', 'ViewHeadings') {
    Update-TypeData -TypeData $assembly.GetType("SkimSketch.PowerShell.Hosting.$name")::GetTypeData() -Force -WhatIf:$false -Confirm:$false
}
