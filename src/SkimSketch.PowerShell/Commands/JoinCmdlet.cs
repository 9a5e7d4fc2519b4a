using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

/// <summary>A cmdlet that answers for each pair of sketches that its sides give.</summary>
public abstract class JoinCmdlet : SidesCmdlet
{
    private readonly HashSet<string> _unpaired = [],
        _warnings = [];
    private bool _hasAnswered;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? On { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? LeftOn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? RightOn { get; set; }

    private protected abstract void Answer(Sketch left, Sketch right);

    /// <summary>Lets a cmdlet ask for more than keys from files.</summary>
    private protected virtual (SideRequest Left, SideRequest? Right) Prepare(SideRequest left, SideRequest? right) =>
        (left, right);

    /// <summary>Each warning once, however many snapshots or columns raise it.</summary>
    private protected void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(_warnings.Add))
        {
            WriteWarning(warning);
        }
    }

    private protected sealed override void Process()
    {
        Forbid(
            On is null ? [] : [nameof(LeftOn), nameof(RightOn)],
            "cannot go with -On, which names the key of both sides. Use -LeftOn and -RightOn together."
        );
        if (LeftOn is not null && RightOn is not null && LeftOn.Length != RightOn.Length)
        {
            throw SketchException.InvalidOption(
                $"-LeftOn names {LeftOn.Length} column(s) and -RightOn {RightOn.Length}. Give both as many."
            );
        }

        JoinInput input = LeftInput();
        CheckOptionsApply(input, "Value");

        // Piped sketches arrive one by one, so one that has no partner may be a column of no interest.
        bool isOneOfSeveral = MyInvocation.ExpectingInput && !input.IsFiles;
        var left = new SideRequest(input, On ?? LeftOn);
        List<(Sketch Left, Sketch Right)> pairs =
            isOneOfSeveral && SketchPairs.Select(input.Sketches, left.On).Count == 0 ? [] : Pairs(left, isOneOfSeveral);
        _unpaired.UnionWith(pairs.Count == 0 ? input.Sketches.Select(sketch => sketch.Name) : []);
        foreach ((Sketch a, Sketch b) in pairs)
        {
            Cancellation.ThrowIfCancellationRequested();
            _hasAnswered = true;
            Answer(a, b);
        }
    }

    private protected sealed override void End()
    {
        if (!_hasAnswered && _unpaired.Count > 0)
        {
            throw (On ?? LeftOn) is { } on
                ? SketchPairs.NotFound(on, _unpaired)
                : SketchPairs.NothingInCommon(_unpaired, new SideReader(this).ColumnsOf(RightInput!));
        }
    }

    private List<(Sketch, Sketch)> Pairs(SideRequest left, bool isOneOfSeveral)
    {
        // Without a right side, -RightOn joins two columns of one table.
        JoinInput? other = RightInput ?? (RightOn is null ? null : left.Input);
        (left, SideRequest? right) = Prepare(left, other is null ? null : new SideRequest(other, On ?? RightOn));
        if (right is null)
        {
            return [.. new SideReader(this).ReadAlone(left).Select(sketch => (sketch, sketch))];
        }

        (IReadOnlyList<Sketch> a, IReadOnlyList<Sketch> b) = new SideReader(this).ReadBoth(left, right);
        List<(Sketch, Sketch)> pairs = SketchPairs.Pair(a, b, isOneOfSeveral && left.On is null);
        return pairs.Count > 0 || isOneOfSeveral
            ? pairs
            : throw SketchPairs.NothingInCommon(a.Select(sketch => sketch.Name), b.Select(sketch => sketch.Name));
    }
}
