using System.Management.Automation;
using System.Management.Automation.Runspaces;
using SkimSketch.Tests.Sources;
using Shell = System.Management.Automation.PowerShell;

namespace SkimSketch.Tests.Hosting;

/// <summary>The built module in a host that can stop a pipeline, as Ctrl+C does.</summary>
public class HostedTests
{
    [Fact]
    public void A_stopped_pipeline_leaves_a_sketch_whose_count_tells_what_it_holds()
    {
        using Shell shell = Open();
        shell.Streams.Information.DataAdded += (_, _) => shell.BeginStop(null, null);
        Run(
            shell,
            "$s = New-SkimSketch; & { for ($i = 0; ; $i++) { if ($i -eq 5000) { Write-Information go }; $i } } | "
                + "Add-SketchElement -Sketch $s"
        );
        Assert.Equal(PSInvocationState.Stopped, shell.InvocationStateInfo.State);
        Assert.Equal(
            "True True",
            Run(
                shell,
                "\"$($s.Count -ge 5000) $((Get-JoinEstimate $s (0..($s.Count - 1) | Add-SketchElement)).Estimate -eq $s.Count)\""
            )
        );
    }

    [Fact]
    public void A_long_read_shows_progress_and_keeps_nothing_when_stopped()
    {
        // Two billion rows in a few megabytes: it cannot end before it is stopped.
        byte[] rows = TextFile.Gzip(string.Concat(Enumerable.Repeat("a\n", 2 << 20)));
        using var file = new TextFile([.. Enumerable.Repeat(rows, 1000).SelectMany(member => member)]);
        using Shell shell = Open();
        shell.Streams.Progress.DataAdded += (_, _) => shell.BeginStop(null, null);
        Run(shell, $"$s = 1 | Add-SketchElement; Add-SketchElement -Sketch $s -Path '{file.Path}' -Format Text");
        Assert.Equal(PSInvocationState.Stopped, shell.InvocationStateInfo.State);
        Assert.Matches(@"^\d+ of \d+ MB, [\d,]+ rows/s$", shell.Streams.Progress[0].StatusDescription);
        File.Open(file.Path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        Assert.Equal("2", Run(shell, "(2 | Add-SketchElement -Sketch $s -PassThru).Count"));
    }

    [Fact]
    public void Several_runspaces_import_at_once_and_twice() => Parallel.For(0, 4, _ =>
        {
            using Shell shell = Open();
            Assert.Equal(
                "5",
                Run(shell, "Import-Module $manifest -Force; (1, 1, 2 | Add-SketchElement | Get-JoinEstimate).Estimate")
            );
        });

    internal static Shell Open()
    {
        InitialSessionState state = InitialSessionState.CreateDefault();
        if (OperatingSystem.IsWindows())
        {
            state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.RemoteSigned;
        }

        Shell shell = Shell.Create(state);
        Assert.Equal(
            "",
            Run(shell, $"$manifest = '{Path.Combine(Support.Root, "SkimSketch.psd1")}'; Import-Module $manifest *>&1")
        );
        return shell;
    }

    internal static string Run(Shell shell, string script)
    {
        shell.Commands.Clear();
        string output = string.Join("\n", shell.AddScript(script).Invoke());
        Assert.Empty(shell.Streams.Error);
        return output;
    }
}
