using System.ComponentModel;
using System.Diagnostics;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Reporting;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "JoinReport", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(void))]
public sealed class ExportJoinReportCommand : JoinCmdlet
{
    private static readonly string[] PageParameters =
    [
        nameof(Path),
        nameof(LiteralPath),
        nameof(InputObject),
        nameof(Show),
        nameof(Force),
        nameof(NoClobber),
    ];

    private readonly List<object?> _piped = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [FileItems]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string? LiteralPath { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public override object[]? Left { get; set; }

    [Parameter(Position = 2)]
    [ValidateNotNullOrEmpty]
    public override object[]? Right { get; set; }

    [Parameter]
    public SwitchParameter Show { get; set; }

    [Parameter]
    public JoinType JoinType { get; set; }

    [Parameter]
    public JoinAggregate Aggregate { get; set; }

    [Parameter]
    public JoinSide Of { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Value { get; set; }

    [Parameter]
    public double Confidence { get; set; } = 0.95;

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    private OutputFile File => field ??= OutputFile.Of(this, Path, LiteralPath, Force);

    private JoinQuery Query =>
        new()
        {
            JoinType = JoinType,
            Aggregate = Aggregate,
            Of = Bound.ContainsKey(nameof(Of)) ? Of : null,
            Confidence = Confidence,
        };

    private protected override void Begin()
    {
        base.Begin();
        Query.Check();
        File.CheckMayWrite(NoClobber);
        PageFile.CheckMayReplace(File.Path);
    }

    private protected override void Process() => _piped.AddRange(InputObject is null ? [] : Values.Elements(InputObject));

    private protected override void End()
    {
        if (Sides.IsPiped && _piped.Count == 0)
        {
            WriteWarning($"Nothing arrived to report on, so {Display.File(File.Path)} was left as it was.");
            return;
        }

        if (!ShouldProcess(File.Path, "Write the report"))
        {
            return;
        }

        byte[] page = PageOfResults() ?? PageOfSides();
        File.CheckMayWrite(NoClobber);
        File.MakeFolderIfForced();
        PageFile.Write(File.Path, page);
        if (Show)
        {
            Open();
        }
    }

    // Null if what was piped is the left side.
    private byte[]? PageOfResults()
    {
        object?[] items = [.. _piped.Select(Values.Unwrap)];
        if (!items.Any(item => IsResult(item) && !SketchBag.IsBag(item)))
        {
            return null;
        }

        Forbid(
            MyInvocation.MyCommand.Parameters.Keys.Except([.. PageParameters, .. CommonParameters, .. OptionalCommonParameters]),
            "is for a report on two sides. Piped results are reported as they are."
        );
        return items.All(item => item is JoinCandidate) ? MapPage.Write([.. items.Cast<JoinCandidate>()])
            : items.All(item => item is JoinEstimate) ? GroupsPage.Write([.. items.Cast<JoinEstimate>()])
            : throw SketchException.InvalidOption(
                "The pipeline must bring a left side, or only results of Find-JoinKey, or only results of Get-JoinEstimate. "
                    + "Results may be filtered and sorted, but not reshaped, imported or brought from another session."
            );

        static bool IsResult(object? item) => item is JoinCandidate or JoinEstimate or JoinKey or KeyFrequency or PSObject;
    }

    private byte[] PageOfSides()
    {
        (Table left, Table? right) = Sides.Tables(_piped);
        (left, right, JoinQuery query) = Sides.Assign(left, right, Query);
        var join = new TableJoin(left, right)
        {
            Observer = Sides.Observer,
            Cancellation = Cancellation,
            Exact = Exact,
        };
        return join.IsGrouped
            ? GroupsPage.Write([.. join.EstimateByGroup(query).Select(Sides.Observer.Annotate)])
            : new JoinPage(join.Survey(query, Top)).Write(Sides.Observer.Heard);
    }

    private void Open()
    {
        try
        {
            System.Diagnostics.Process.Start(new ProcessStartInfo(File.Path) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            WriteWarning($"The report was written, but there is no browser here to show it. Open {Display.File(File.Path)}.");
        }
    }
}
