using SkimSketch.Planning.Exact;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Planning;

/// <summary>Carries out plans.</summary>
internal sealed class PlanRunner(IReadObserver observer, CancellationToken cancellation)
{
    public IReadObserver Observer => observer;

    /// <summary>The sketches of each side. For a self-join, both are the same.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="slice">Sees the keys of both sides too.</param>
    public (IReadOnlyList<Sketch> Left, IReadOnlyList<Sketch> Right) Run(JoinPlan plan, FirstSlice? slice = null)
    {
        if (!plan.First.Table.IsSketched || plan.Second?.Table.IsSketched == false)
        {
            observer.Verbose(plan.ToString());
        }

        IReadOnlyList<Sketch> first;
        IReadOnlyList<Sketch>? second = null;
        using (BackgroundRead? early = plan.ReadsAtOnce ? new BackgroundRead(plan.Second!, cancellation) : null)
        {
            first = slice is null ? Read(plan.First) : ReadBeside(slice.Fill, plan.First, [], JoinSide.Left);

            // If the first side is exact after all, the second is abandoned and read against it.
            if (!plan.CountsAgainst || first is [{ IsExact: false }])
            {
                second = early?.Finish(observer);
            }
        }

        IReadOnlyList<Sketch> partners = plan.CountsAgainst ? first : [];
        second ??=
            plan.Second is null ? first
            : slice is null ? Read(plan.Second, partners)
            : ReadBeside(slice.Match, plan.Second, partners, JoinSide.Right);

        // Size is only a guess at which file has fewer keys. If it was wrong, a second pass makes the answer exact after all.
        if (plan.MayReadAgain && plan.First.Table.CanReadAgain && first is [{ IsExact: false }] && second is [{ IsExact: true }])
        {
            first = Again().Read(plan.First, second);
        }

        return plan.IsLeftFirst ? (first, second) : (second, first);
    }

    /// <summary>A table's sketches. Each counts exactly the keys of its partner, if that is exact. A tap sees the keys.</summary>
    public IReadOnlyList<Sketch> Read(TableRead read, IReadOnlyList<Sketch>? partners = null, Action<KeyBatch>? tap = null)
    {
        if (read.Table.IsSketched)
        {
            read.Table.CheckSketched();
            return [.. SketchPairs.Require(read.Table.Sketches, read.Table.Key).Select(sketch => Named(sketch, read.Table))];
        }

        SketchSink sink = read.NewSink(key => ExactPartner(partners ?? [], key));
        Scan(read.Table, tap is null ? sink : new TappedSink(sink, rows => tap(rows.Keys[0].Batch)));
        return sink.Results;
    }

    /// <summary>One pass over a table.</summary>
    public void Scan(Table table, RowSink sink) => new Scan(sink, table.Reading, observer, cancellation).ReadAll(table.Inputs);

    /// <summary>A runner for further passes, which does not report the same rows again.</summary>
    public PlanRunner Again() => new(new QuietObserver(observer), cancellation);

    // The slice gets every key, and the sketch what the hints need.
    private IReadOnlyList<Sketch> ReadBeside(Action<KeyBatch> slice, TableRead read, IReadOnlyList<Sketch> others, JoinSide side)
    {
        SketchSink sink = read.NewSink(key => ExactPartner(others, key));
        var sieve = new KeySieve((int)side);
        Scan(read.Table, new TappedSink(sink, Share));
        IReadOnlyList<Sketch> sketches = sink.Results;
        sieve.Restore(sketches[0]);
        return sketches;

        void Share(KeyedRows rows)
        {
            slice(rows.Keys[0].Batch);
            sieve.Thin(rows.Keys[0].Batch, sink);
        }
    }

    private static Sketch Named(Sketch sketch, Table table)
    {
        if (table.Name is null)
        {
            return sketch;
        }

        Sketch copy = sketch.Clone();
        copy.Name = table.Sketches.Count > 1 && table.Key is null ? $"{table.Name}.{sketch.Property}" : table.Name;
        return copy;
    }

    private static Sketch? ExactPartner(IReadOnlyList<Sketch> partners, IReadOnlyList<string> key)
    {
        IReadOnlyList<Sketch> candidates = partners.Count == 1 || key.Count == 0 ? partners : SketchPairs.Select(partners, key);
        return candidates is [{ IsExact: true } partner] && (key.Count > 0 || partner.Read(state => state.KeyParts) <= 1)
            ? partner
            : null;
    }
}
