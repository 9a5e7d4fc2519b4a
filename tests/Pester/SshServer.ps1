# Starts an OpenSSH server of the test's own: on a free loopback port, with throwaway keys and a PowerShell subsystem.
function Start-SshServer([string] $Folder) {
    $null = New-Item -ItemType Directory $Folder
    foreach ($key in 'host', 'user') { ssh-keygen -q -t ed25519 -N '' -f "$Folder/$key" }
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $port = $listener.LocalEndpoint.Port
    $listener.Stop()
    Set-Content "$Folder/known_hosts" "[127.0.0.1]:$port $(Get-Content "$Folder/host.pub")"
    Set-Content "$Folder/sshd_config" @(
        "ListenAddress 127.0.0.1:$port"
        "HostKey $Folder/host"
        "AuthorizedKeysFile $Folder/user.pub"
        'PidFile none'
        'StrictModes no'
        'PasswordAuthentication no'
        'KbdInteractiveAuthentication no'
        "SetEnv SKIMSKETCH_FRAMEWORK=$env:SKIMSKETCH_FRAMEWORK"
        "Subsystem powershell $(Get-ShellCommand) -sshs -NoLogo -NoProfile"
    )
    # Run by root, the server insists on this folder, which only its service would otherwise make.
    if ((id -u) -eq 0) { $null = New-Item -ItemType Directory -Force /run/sshd }
    $process = Start-Process /usr/sbin/sshd '-D', '-e', '-f', "`"$Folder/sshd_config`"" -RedirectStandardError "$Folder/log" -PassThru
    while ((Get-Content "$Folder/log" -Raw) -notlike '*Server listening*') {
        if ($process.HasExited) { throw "sshd did not start: $(Get-Content "$Folder/log")" }
        Start-Sleep -Milliseconds 50
    }
    @{
        Process    = $process
        Connection = @{ Port = $port; KeyFilePath = "$Folder/user"; Options = @{ UserKnownHostsFile = "$Folder/known_hosts"; BatchMode = 'yes' } }
    }
}
