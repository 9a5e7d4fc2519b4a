# The command line that starts this same PowerShell. As a .NET tool it has no executable of its own.
function Get-ShellCommand {
    $program = (Get-Process -Id $PID).Path
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { $program, "$PSHOME/pwsh.dll" } else { $program }
}
