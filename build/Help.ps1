# Turns docs/commands into the files that Get-Help reads. The text comes from there, and the syntax from the built cmdlets.
# Run it in a process of its own: it loads the module.
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
$target = New-Item -ItemType Directory -Force "$root/en-US"
Import-Module "$root/SkimSketch.psd1"

function ConvertTo-PlainText([string] $Markdown) { $Markdown -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '\*\*|`' }

# The text under each heading of one level.
function Split-Section([string] $Markdown, [string] $Marks) {
    $sections = [ordered]@{}
    foreach ($match in [regex]::Matches($Markdown, "(?ms)^$Marks ([^\n]+)\n(.*?)(?=^#{1,$($Marks.Length)} |\z)")) {
        $sections[$match.Groups[1].Value] = $match.Groups[2].Value.Trim()
    }
    $sections
}

# Parameters are rows of tables: | `-Name` | text |
function Get-ParameterText([string] $Markdown, [string] $Name) {
    $row = [regex]::Match($Markdown, "(?m)^\| ``-$Name`` \| (.+) \|$")
    if ($row.Success) { $row.Groups[1].Value.Replace('\|', '|') }
}

function Format-Text([string] $Tag, [string] $Markdown) {
    $paragraphs = (ConvertTo-PlainText $Markdown) -split '\n\n+' -replace '\n(?!- )\s*', ' '
    "<$Tag>$($paragraphs | ForEach-Object { "<maml:para>$([Security.SecurityElement]::Escape($_))</maml:para>" })</$Tag>"
}

function Format-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string] $Markdown) {
    $type = $Parameter.ParameterType
    $pipeline = if ($Parameter.ValueFromPipeline) { 'True (ByValue)' } elseif ($Parameter.ValueFromPipelineByPropertyName) { 'True (ByPropertyName)' } else { 'False' }
    $position = if ($Parameter.Position -ge 0) { $Parameter.Position } else { 'named' }
    $globbing = [bool]($Parameter.Attributes | Where-Object { $_ -is [SupportsWildcards] })
    "<command:parameter required='$($Parameter.IsMandatory)' globbing='$globbing' pipelineInput='$pipeline' position='$position' aliases='$($Parameter.Aliases -join ', ')'>".
        Replace("='True'", "='true'").Replace("='False'", "='false'")
    "<maml:name>$($Parameter.Name)</maml:name>"
    Format-Text 'maml:description' (Get-ParameterText $Markdown $Parameter.Name)
    if ($type.IsEnum) {
        "<command:parameterValueGroup>$($type.GetEnumNames() | ForEach-Object { "<command:parameterValue required='false'>$_</command:parameterValue>" })</command:parameterValueGroup>"
    }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:parameter>"
}

function Format-Command([Management.Automation.CmdletInfo] $Command) {
    $page = Get-Content -LiteralPath "$root/docs/commands/$Command.md" -Raw
    $sections = Split-Section $page '##'
    # A page's own text for a parameter comes first, and so wins over the shared one.
    $texts = $page + (Get-Content -LiteralPath "$root/docs/commands/parameters.md" -Raw)
    $own = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    # What an operator needs comes first, and the settings of the algorithms last.
    $shared = Split-Section $texts '##'
    $sides = if ($Command.Parameters.ContainsKey('LeftOn')) { $shared.Sides }
    $order = $sides, $page, $shared.Rows, $shared.Files, $shared.Creation -join "`n"
    $byNeed = { $_.Position -lt 0 }, { $_.Position }, { $order.IndexOf("| ``-$($_.Name)`` |") -band [int]::MaxValue }

    "<command:command><command:details><command:name>$Command</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    Format-Text 'maml:description' ($page -split '\n\n')[1]
    '</command:details>'
    Format-Text 'maml:description' $sections.Description
    '<command:syntax>'
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$Command</maml:name>"
        $set.Parameters | Where-Object $own | Sort-Object $byNeed | ForEach-Object { Format-Parameter $_ $texts }
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $Command.ParameterSets.Parameters | Where-Object $own | Sort-Object Name -Unique | Sort-Object $byNeed |
        ForEach-Object { Format-Parameter $_ $texts }
    "</command:parameters><command:returnValues><command:returnValue><dev:type><maml:name>$($Command.OutputType.Name)</maml:name></dev:type>"
    Format-Text 'maml:description' $sections.Outputs
    '</command:returnValue></command:returnValues><command:examples>'
    $number = 0
    foreach ($example in (Split-Section $sections.Examples '###').GetEnumerator()) {
        $null, $code, $remarks = $example.Value -split '```(?:powershell)?'
        "<command:example><maml:title>Example $((++$number)): $([Security.SecurityElement]::Escape($example.Key))</maml:title>"
        "<dev:code>$([Security.SecurityElement]::Escape($code.Trim()))</dev:code>$(Format-Text 'dev:remarks' $remarks.Trim())</command:example>"
    }
    '</command:examples><command:relatedLinks><maml:navigationLink><maml:linkText>about_SkimSketch</maml:linkText></maml:navigationLink>'
    '</command:relatedLinks></command:command>'
}

$schemas = 'http://schemas.microsoft.com/maml'
$help = [xml]"<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10'
    xmlns:dev='$schemas/dev/2004/10'>$(Get-Command -Module SkimSketch | ForEach-Object { Format-Command $_ })</helpItems>"
$help.Save("$target/SkimSketch.PowerShell.dll-Help.xml")

$about = switch -Regex (Get-Content -LiteralPath "$root/docs/commands/about_SkimSketch.md") {
    '^# (.+)' { 'TOPIC', "    $($Matches[1])", '', 'SHORT DESCRIPTION'; continue }
    '^## (.+)' { $Matches[1].ToUpperInvariant(); continue }
    '^```' { continue }
    default { "    $(ConvertTo-PlainText $_)".TrimEnd() }
}
# With a byte-order mark, or Windows PowerShell reads it in the ANSI code page.
($about -join "`n") -replace '(?m)^([A-Z].*)\n\n', "`$1`n" | Set-Content -LiteralPath "$target/about_SkimSketch.help.txt" -Encoding utf8BOM
