# How long a command takes to stop when it is asked to, as by Ctrl+C, at its worst of several moments.
Use-Data left.csv, right.csv, very-wide.csv
$commands = [ordered]@{
    'A join'                        = 'Get-JoinEstimate left.csv right.csv -On User -KeyPattern .+'
    'Find-JoinKey on 2,000 columns' = 'Find-JoinKey very-wide.csv very-wide.csv'
    'A slow -Pattern'               = 'Add-SketchElement -Path left.csv -Pattern ''^(.*.){4}(.*)\2!'''
}
foreach ($name in $commands.Keys) {
    $waits = foreach ($delay in 300, 1000, 3000) {
        $shell = [powershell]::Create()
        $null = $shell.AddScript("Import-Module '$Root/SkimSketch.psd1'; Set-Location -LiteralPath '$data'").Invoke()
        $shell.Commands.Clear()
        $null = $shell.AddScript("while (`$true) { `$null = $($commands[$name]) }").BeginInvoke()
        Start-Sleep -Milliseconds $delay
        if ($shell.InvocationStateInfo.State -ne 'Running') { throw "$name ended before it could be stopped." }
        (Measure-Command { $shell.Stop() }).TotalSeconds
        $shell.Dispose()
    }
    Write-Figure "$name, s to stop" ($waits | Measure-Object -Maximum).Maximum -AtMost 1
}
