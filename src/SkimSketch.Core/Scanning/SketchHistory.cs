using System.IO.Hashing;
using System.Text;
using SkimSketch.Rows;
using SkimSketch.Sketches;
using SkimSketch.Sources;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Scanning;

/// <summary>The ledgers of the sketches that one scan feeds, as a source sees them. It lasts for one run.</summary>
internal sealed class SketchHistory(RowSpec spec, IReadOnlyList<SketchDraft> drafts) : IReadHistory
{
    private readonly List<ReadMark> _displaced = [];
    private readonly List<string> _resumed = [];
    private Reading? _reading;
    private IReadOnlyList<ReadMark> _withoutSketch = [];
    private bool _mayPostpone;

    public bool IsAskedFor { get; set; } = true;

    public DateTimeOffset Now { get; set; } = DateTimeOffset.UtcNow;

    public Originals Originals { get; } = new();

    /// <summary>The present options, which the sketches remember once rows have been read with them.</summary>
    public Feed? Feed { get; set; }

    /// <summary>Whether the present key and options take the place of the earlier ones, whatever those were.</summary>
    public bool Overrules { get; set; }

    /// <summary>Whether the input that was read last is to be read again.</summary>
    public bool IsPostponed { get; private set; }

    /// <summary>The first file that was not read from its start.</summary>
    public string? FirstResumed => _resumed.FirstOrDefault();

    /// <summary>What the first sketch has read for the present key, or for the key that this is an edit of.</summary>
    public Trail? Earlier => drafts.Count == 0 ? null : TrailOf(drafts[0]);

    /// <summary>The key that the first sketch was fed by, if the present one is another and new to it.</summary>
    public IReadOnlyList<string>? FormerKey =>
        drafts is [var first, ..] && first.Key[0] != WantedColumns.Self
            ? first.Sketch.Read(state =>
                state is { Property.Count: > 0, Totals.Mass: > 0 }
                && PurposeOf(state.Property, 1) != PurposeOf(first.Key, 1)
                && state.Ledger.Find(PurposeOf(first.Key, spec.Sign)) is null
                    ? state.Property
                    : null
            )
            : null;

    public ulong Selection => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(spec.Selection));

    public IReadOnlyList<ReadMark> Marks => Current.Marks;

    private Reading Current => _reading ??= Begin();

    /// <summary>What a sketch has added by a key or, without one, by the key that it was last fed by.</summary>
    public static Trail? TrailOf(SketchState state, IReadOnlyList<string>? key = null) =>
        state.Ledger.Find(PurposeOf(key ?? KeyOf(state), 1));

    public static IReadOnlyList<string> KeyOf(SketchState state) =>
        state.Property.Count > 0 ? state.Property : [WantedColumns.Self];

    /// <summary>The inputs in order, and then once more those that were postponed while they were read.</summary>
    public IEnumerable<T> InTurn<T>(IEnumerable<T> inputs)
    {
        List<T> postponed = [];
        _mayPostpone = true;
        foreach (T input in inputs)
        {
            yield return input;
            if (IsPostponed)
            {
                postponed.Add(input);
                IsPostponed = false;
            }
        }

        _mayPostpone = false;
        foreach (T input in postponed)
        {
            yield return input;
        }
    }

    public bool Postpone() => IsPostponed = _mayPostpone;

    public void Claim(ReadMark mark, string path)
    {
        bool mayBeLacking = Current.Lists.Count > 1 && mark.FirstRows > 0 && !Current.Recorded(mark);
        if (mayBeLacking && !Current.Lists.All(HasItsRows))
        {
            throw Recognition.Refusal("The given sketches have read different parts of it. Resume them one at a time.");
        }

        if (mark.FirstRows > 0)
        {
            _resumed.Add(path);
        }

        // A run gives every group that a file has, so a merged group that knows nothing of the file had no rows in it.
        bool HasItsRows(IReadOnlyList<ReadMark> list) =>
            list.Any(mark.Matches) || (spec.Grouping is not null && !list.Any(mark.Overlaps));
    }

    public void Record(ReadMark mark, IEnumerable<ReadMark> replaced)
    {
        var change = new Change(mark, [.. replaced]);
        ReadMark? former = Marks.LastOrDefault(old => old.Place.HasPathOf(mark.Place));
        if (former is { HasCounted: true } && !change.Replaces(former))
        {
            _displaced.Add(former);
        }

        Current.Changes.Add(change);
        Current.Marks = change.ApplyTo(Current.Marks);
    }

    /// <summary>For each sketch, what writes the marks of the present input into it; null where nothing changes.</summary>
    public Action<SketchState>?[] Changes()
    {
        if (_reading is not { } reading)
        {
            return new Action<SketchState>?[drafts.Count];
        }

        // Sketches that turn up later have, in effect, read the earlier files too.
        _withoutSketch = reading.Marks;
        return [.. drafts.Select(draft => ChangeFor(draft, reading))];
    }

    public void EndInput() => _reading = null;

    /// <summary>Ends the run, and warns of rows that it should have read and could not.</summary>
    public void Finish(IReadObserver observer, Encoding? encoding, CancellationToken cancellation)
    {
        new MissedRows(this, observer, encoding, cancellation).Report([.. _displaced], _resumed);
        WriteDown();
    }

    /// <summary>Between inputs, lets a sketch that has no trail yet remember the options, although it has read no file.</summary>
    public void Remember(IEnumerable<Sketch> results)
    {
        _reading = Current;
        WriteDown();
        foreach (Sketch sketch in drafts.Count == 0 ? results : [])
        {
            sketch.Write(0, (state, _) => state.Ledger = new([new Trail(PurposeOf(KeyOf(state), 1), []) { Feed = Feed }]));
        }
    }

    private void WriteDown()
    {
        Action<SketchState>?[] changes = Changes();
        for (int i = 0; i < changes.Length; i++)
        {
            drafts[i].Commit(changes[i]);
        }

        EndInput();
    }

    private static ulong PurposeOf(IReadOnlyList<string> key, int sign)
    {
        string text = string.Join("\n", key.Select(name => name.Trim())).ToUpperInvariant();
        return XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text), sign);
    }

    private Trail? TrailOf(SketchDraft draft) =>
        draft.Sketch.Read(state =>
            state.Ledger.Find(PurposeOf(draft.Key, spec.Sign))
            ?? (Overrules || KeyEdits.IsEdit(KeyOf(state), draft.Key)
                ? state.Ledger.Find(PurposeOf(KeyOf(state), spec.Sign))
                : null)
        );

    private Reading Begin()
    {
        var reading = new Reading();
        foreach (SketchDraft draft in drafts)
        {
            Trail? trail = TrailOf(draft);
            IReadOnlyList<ReadMark> own = trail?.Marks ?? [];
            int list = reading.Lists.FindIndex(other =>
                other == own || (other.Count == own.Count && other.Zip(own, (a, b) => a.Matches(b)).All(same => same))
            );
            if (list < 0)
            {
                list = reading.Lists.Count;
                reading.Lists.Add(own);
            }

            reading.Before[draft] = (trail, list);
        }

        reading.Marks = reading.Lists switch
        {
            [] => _withoutSketch,
            [var only] => only,
            var lists =>
            [
                .. lists.SelectMany(list => list).GroupBy(mark => (mark.Place, mark.TailHash)).Select(Enumerable.First),
            ],
        };
        return reading;
    }

    private Action<SketchState>? ChangeFor(SketchDraft draft, Reading reading)
    {
        Trail? before = reading.Before.TryGetValue(draft, out (Trail? Trail, int List) own) ? own.Trail : null;
        IReadOnlyList<ReadMark> marks =
            reading.Lists.Count <= 1
                ? reading.Marks
                : reading.Changes.Aggregate(reading.Lists[own.List], (list, change) => change.ApplyTo(list));
        ulong purpose = PurposeOf(draft.Key, spec.Sign);
        bool isFedAnew = before is null || Overrules || reading.Changes.Exists(change => change.ReadsOn);
        Trail trail = isFedAnew
            ? new Trail(purpose, marks) { Feed = Feed, Selection = Selection }
            : before! with { Marks = marks };
        if (trail == before)
        {
            return null;
        }

        return state =>
        {
            state.Ledger = state.Ledger.Without(before?.Purpose ?? purpose).With(trail);
            if (isFedAnew && draft.Key[0] != WantedColumns.Self)
            {
                state.Property = draft.Key;
            }
        };
    }

    private sealed record Change(ReadMark Mark, ReadMark[] Replaced)
    {
        public bool ReadsOn => Mark.HasCounted && !Replaced.Any(old => old.Offset == Mark.Offset);

        public bool Replaces(ReadMark old) => Replaced.Length > 0 && Array.Exists(Replaced, old.Matches);

        public IReadOnlyList<ReadMark> ApplyTo(IReadOnlyList<ReadMark> marks) => [.. marks.Where(old => !Replaces(old)), Mark];
    }

    /// <summary>The marks while one input is read.</summary>
    private sealed class Reading
    {
        /// <summary>The different lists that the sketches had; one, unless they were fed apart.</summary>
        public List<IReadOnlyList<ReadMark>> Lists { get; } = [];

        public Dictionary<SketchDraft, (Trail? Trail, int List)> Before { get; } = [];

        public List<Change> Changes { get; } = [];

        public IReadOnlyList<ReadMark> Marks { get; set; } = [];

        public bool Recorded(ReadMark mark) => Changes.Exists(change => change.Mark.Matches(mark));
    }
}
