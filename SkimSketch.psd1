@{
    RootModule           = 'module/SkimSketch.psm1'
    ModuleVersion        = '1.1.0'
    GUID                 = '6d0f6a0e-5b7c-4c1f-9a55-3f1f0b8e72c4'
    Author               = 'SkimSketch developers'
    CompanyName          = 'SkimSketch developers'
    Copyright            = '(c) SkimSketch developers'
    Description          = 'Estimates the size, sum and heaviest keys of a join between exports or logs, in one pass and a few megabytes, with confidence bounds. Finds the columns that join, lists the keys and rows that match or do not, and writes reports. Sketches can be saved, kept up to date and merged across servers.'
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
            Tags         = @('Join', 'Sketch', 'Estimate', 'CSV', 'JSON', 'Excel', 'Parquet', 'Logs', 'PSEdition_Desktop', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
            ReleaseNotes = 'Writes sketch files of format version 2, which 1.0 cannot open, and reads versions 1 and 2. Scripts written for 1.0 keep working.'
        }
    }
}
