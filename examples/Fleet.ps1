<#
.SYNOPSIS
Has each server sketch its own logs, and merges the sketches as they arrive. Only sketches cross the network.
.EXAMPLE
$clients = ./Fleet.ps1 -HostName web01, web02 -Path '/var/log/web/*.log' -Property c-ip
#>
#Requires -Version 7
param(
    [Parameter(Mandatory)] [string[]] $HostName,
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Property,
    # The module's name or path, here and on the servers.
    [string] $Module = 'SkimSketch',
    # More parameters for Invoke-Command, such as UserName, Port or KeyFilePath.
    [hashtable] $Connection = @{}
)

# A server that fails stops the script: a total that silently lacks one would mislead.
$ErrorActionPreference = 'Stop'
Import-Module $Module
Invoke-Command -HostName $HostName @Connection -ScriptBlock {
    $ErrorActionPreference = 'Stop'
    Import-Module $using:Module
    Add-SketchElement -Path $using:Path -Property $using:Property
} | Merge-SkimSketch
