# Runs checks side by side. A step is a hashtable with a Name, a Command (the program and its arguments), and optionally an
# Environment, in which $null removes a variable. Each has a process of its own, since a loaded assembly cannot be replaced.

function Start-Step([hashtable] $Step) {
    $program, $arguments = $Step.Command
    $start = [Diagnostics.ProcessStartInfo]@{ FileName = $program; RedirectStandardOutput = $true; RedirectStandardError = $true }
    foreach ($argument in $arguments) { $start.ArgumentList.Add($argument) }
    foreach ($name in $Step.Environment.Keys) {
        if ($null -eq $Step.Environment[$name]) { $null = $start.Environment.Remove($name) }
        else { $start.Environment[$name] = $Step.Environment[$name] }
    }
    $process = [Diagnostics.Process]::Start($start)
    [pscustomobject]@{
        Step    = $Step
        Process = $process
        Clock   = [Diagnostics.Stopwatch]::StartNew()
        Streams = $process.StandardOutput.ReadToEndAsync(), $process.StandardError.ReadToEndAsync()
    }
}

# A step with Counts is a test run, which must write "passed failed" to that file and pass at least one test.
function Complete-Step([psobject] $Run) {
    $step, $code = $Run.Step, $Run.Process.ExitCode
    Write-Host "=== $($step.Name)"
    Write-Host ($Run.Streams.Result -join '').TrimEnd()
    $isPassed, $summary = ($code -eq 0), "exit code $code"
    if ($step.Counts) {
        $passed, $failed = if (Test-Path -LiteralPath $step.Counts) { [int[]](-split (Get-Content -LiteralPath $step.Counts)) } else { 0, 0 }
        $isPassed = $isPassed -and $passed -gt 0 -and $failed -eq 0
        $summary = "$passed passed, $failed failed, $summary"
    }
    [pscustomobject]@{ Name = $step.Name; IsPassed = $isPassed; Summary = "$summary, $([int]$Run.Clock.Elapsed.TotalSeconds) s" }
}

# Starts the steps in their order, and prints the output of each in one piece when it ends. A failure stops no other step.
function Invoke-Step([hashtable[]] $Steps, [int] $AtOnce = 2) {
    $waiting, $running = [Collections.Queue]::new($Steps), [Collections.Generic.List[object]]::new()
    $results = while ($waiting.Count + $running.Count -gt 0) {
        while ($waiting.Count -gt 0 -and $running.Count -lt $AtOnce) { $running.Add((Start-Step $waiting.Dequeue())) }
        Start-Sleep -Milliseconds 200
        foreach ($run in @($running | Where-Object { $_.Process.HasExited })) {
            $null = $running.Remove($run)
            Complete-Step $run
        }
    }
    $results | ForEach-Object { Write-Host "$($_.Name): $($_.Summary)" }
    $failures = $results | Where-Object { -not $_.IsPassed }
    if ($failures) { throw "Failed: $($failures.Name -join ', ')." }
}
