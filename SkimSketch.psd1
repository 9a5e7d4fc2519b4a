@{
    RootModule           = 'module/SkimSketch.psm1'
    ModuleVersion        = '1.0.0'
    GUID                 = '6d0f6a0e-5b7c-4c1f-9a55-3f1f0b8e72c4'
    Author               = 'SkimSketch developers'
    CompanyName          = 'SkimSketch developers'
    Copyright            = '(c) SkimSketch developers'
    Description          = 'Estimates the size, sum and heaviest keys of a join between two exports or logs in one pass and a few megabytes, with confidence bounds.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = @('Desktop', 'Core')
    DotNetFrameworkVersion = '4.7.2'
    FormatsToProcess     = @('module/SkimSketch.Format.ps1xml')
    CmdletsToExport      = @(
        'Add-SketchElement'
        'Export-JoinReport'
        'Export-SkimSketch'
        'Find-JoinKey'
        'Get-JoinEstimate'
        'Get-JoinKey'
        'Get-SketchFrequency'
        'Import-SkimSketch'
        'Merge-SkimSketch'
        'New-SkimSketch'
        'Remove-SketchElement'
        'Select-JoinRow'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags         = @('Join', 'Sketch', 'Estimate', 'CSV', 'Logs', 'PSEdition_Desktop', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
            ReleaseNotes = 'Reads and writes sketch files of format version 1.'
        }
    }
}
