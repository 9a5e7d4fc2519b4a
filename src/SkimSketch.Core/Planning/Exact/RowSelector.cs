using SkimSketch.Estimation;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Planning.Exact;

/// <summary>Streams the left rows of a semi or an anti join past the right side's keys.</summary>
internal sealed class RowSelector
{
    private readonly PlanRunner _runner;
    private readonly TableRead _left;
    private readonly TableRead _right;
    private readonly IReadOnlyList<string> _leftKey;
    private readonly Sketch? _sketch;
    private (HintSink Left, Sketch Right, JoinType Type)? _seen;

    /// <summary>Settles the keys, and reads no more than headers.</summary>
    /// <param name="runner">Reads the tables.</param>
    /// <param name="left">The left side. With nothing to read, it describes rows that the caller will feed.</param>
    /// <param name="right">The right side.</param>
    public RowSelector(PlanRunner runner, Table left, Table? right)
    {
        if (left.Sketches.Count > 0 || right is null)
        {
            throw SketchException.InvalidOption(
                right is null
                    ? "The right side is missing. Give the files or the exact sketch whose keys the rows are compared with."
                    : "A sketch holds no rows. Give the left side as files, or pipe its rows in."
            );
        }

        SketchPairs.RefuseGroups(right, "right");
        _runner = runner;
        JoinPlan plan = JoinPlanner.Plan(left.Pinned(), right.Pinned());
        _left = plan.IsLeftFirst ? plan.First : plan.Second!;
        _right = plan.IsLeftFirst ? plan.Second! : plan.First;
        _sketch = right.IsSketched ? OnlySketch(right, _left.Keys) : null;
        IReadOnlyList<string> rightKey = _sketch?.Read(state => state.Property) ?? OnlyKey(_right, "right");
        _leftKey = left is { IsSketched: true, Key: null } ? (left.Pattern is null ? rightKey : []) : OnlyKey(_left, "left");

        SketchState leftRules = RulesOf(_left.Options, _leftKey, "left");
        SketchRules.CheckFit(leftRules, _sketch?.Snapshot() ?? RulesOf(_right.Options, rightKey, "right"));
    }

    /// <summary>What to take from each left row, for its key.</summary>
    public RowSpec LeftSpec => KeyedTable.Of(_left.Table, _leftKey, _left.Options).Spec;

    private long Memory => Slicer.MemoryOf(_left.Table, _right.Table);

    /// <summary>Reads the left side, and gives each picked row to a function until that returns false.</summary>
    public void Select(bool unmatched, Func<Dictionary<string, object?>, bool> take)
    {
        RowSpec spec = LeftSpec with { KeepsAllColumns = true };
        var left = new KeyedTable(_left.Table, spec.Checked());
        CheckHeader(left);
        var maker = new RowMaker(spec, _runner.Observer.Warning);
        left.Scan(_runner, NewSink(spec, left, unmatched, Give));
        WarnOfKeys();

        bool Give(RowBatch batch, List<int> rows)
        {
            maker.Begin(batch);
            return rows.TrueForAll(row => take(maker.Make(batch, row)));
        }
    }

    /// <summary>Reads the right side, and returns a sink for left rows that come only once.</summary>
    public RowSink NewSink(bool unmatched, Func<RowBatch, List<int>, bool> take) =>
        NewSink(LeftSpec.Checked(), left: null, unmatched, take);

    /// <summary>After the last left row, gives the hints that a count of the same join would.</summary>
    public void WarnOfKeys()
    {
        if (_seen is not ({ IsStopped: false } sink, var rightSketch, var type))
        {
            return;
        }

        SketchState left = sink.Finish().Snapshot();
        SketchState right = rightSketch.Snapshot();
        JoinEstimate answer = new JoinCalculator(left, right, new JoinQuery { JoinType = type }).Estimate();
        foreach (string warning in JoinWarnings.AboutSides(left, right, answer))
        {
            _runner.Observer.Warning(warning);
        }
    }

    private static IReadOnlyList<string> OnlyKey(TableRead read, string side) =>
        read.Keys is [var only]
            ? only
            : throw new SketchException(
                SketchError.PropertyRequired,
                $"Nothing says which column of the {side} side is the key. Name it with -On, or with -LeftOn and -RightOn. "
                    + $"Choose from: {Display.List(read.Table.PeekColumns())}."
            );

    private static Sketch OnlySketch(Table table, IReadOnlyList<IReadOnlyList<string>> leftKeys)
    {
        IReadOnlyList<string>? key = table.Key ?? (table.Sketches.Count > 1 && leftKeys is [var only] ? only : null);
        return SketchPairs.Require(table.Sketches, key) switch
        {
            [{ IsExact: true } sketch] => sketch,
            [var approximate] => throw ExactPlanner.NotExact([approximate]),
            var several => throw new SketchException(
                SketchError.PropertyRequired,
                $"The right side has several sketches. Name one with -RightOn: {Display.List(several.Select(one => one.Name))}."
            ),
        };
    }

    private static SketchState RulesOf(SketchOptions options, IReadOnlyList<string> key, string side)
    {
        SketchState state = SketchState.Create(options);
        state.Name = side;
        state.KeyParts = Math.Max(1, key.Count);
        return state;
    }

    // The right side may take long to read, so a left file that is missing or lacks the key fails first.
    private void CheckHeader(KeyedTable left)
    {
        if (_sketch is null && left.Table.Inputs[0] is { CanReadAgain: true, Bytes: > 0 } first && left.Spec.Computed is null)
        {
            var glance = new NameSink(left.Spec, []);
            new Scan(glance, left.Table.Reading, new QuietObserver(), CancellationToken.None).Read(first);
        }
    }

    private HintSink NewSink(RowSpec spec, KeyedTable? left, bool unmatched, Func<RowBatch, List<int>, bool> take)
    {
        (Partners partners, Sketch right) = ReadRight(left);
        var rows = new JoinRowSink(spec, partners, unmatched, take);
        HintSink sink = Sketching(rows, _left, JoinSide.Left, against: right.IsExact ? right : null);
        _seen = (sink, right, unmatched ? JoinType.Anti : JoinType.Semi);
        return sink;
    }

    private HintSink Sketching(RowSink sink, TableRead read, JoinSide side, Sketch? against)
    {
        var sketch = new Sketch(ExactPlanner.SmallSketch(read, Memory), against);
        return new HintSink(sink, new KeySketches(sink.Spec, [sink.Spec.Keys[0].Fields], [sketch]), side);
    }

    private (Partners Partners, Sketch Sketch) ReadRight(KeyedTable? left)
    {
        if (_sketch is not null)
        {
            return (new SketchPartners(_sketch.Snapshot().Exact ?? throw ExactPlanner.NotExact([_sketch])), _sketch);
        }

        long memory = Memory;
        var slice = new KeySlice(memory, ownHasValues: false, otherHasValues: false);
        var partners = new SlicePartners(slice);
        KeyedTable right = KeyedTable.Of(_right.Table, _right.Keys[0], _right.Options);
        HintSink first = Sketching(new KeySink(right.Spec, slice.Fill), _right, JoinSide.Right, against: null);
        right.Scan(_runner, first);
        foreach (KeySlice _ in Slicer.Walk(_runner, right, slice, isFilled: true).Where(filled => !filled.IsLast))
        {
            if (left is null)
            {
                throw new SketchException(
                    SketchError.CannotReadAgain,
                    $"The right side's keys do not fit -Memory {Display.Bytes(memory)}, and piped rows can be read only once. "
                        + "Raise -Memory (about 25 bytes for each key), or give the left side as files."
                );
            }

            right.RequireAnotherPass();
            left.RequireAnotherPass();
            left.Scan(_runner, partners.Note);
            partners.Rewind();
        }

        return (partners, first.Finish());
    }
}
