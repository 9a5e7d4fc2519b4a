using System.Runtime.CompilerServices;
using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Planning.Exact;

/// <summary>
/// A second pass that counts both sides' heaviest keys exactly, as <c>-Against</c> does. A sketch cannot tell one row of a key
/// from none, and that doubt is multiplied by the key's rows on the other side.
/// </summary>
internal static class HeavyKeyPass
{
    // An estimate whose bounds are this near is not worth another pass.
    private const double NearEnough = 0.005;

    // Nor is one where the heavy keys in doubt have less than this part of their side's rows.
    private const double LeastStake = 0.02;

    // The tallies of both sides' chosen keys then take about half of a sketch's memory.
    private const int BytesPerKey = 64;

    /// <summary>Whether an answer is uncertain enough to look for heavy keys.</summary>
    public static bool MayPay(JoinEstimate answer) =>
        answer.UpperBound - answer.LowerBound > 2 * NearEnough * Math.Abs(answer.Estimate ?? 0);

    /// <summary>Reads again each side that can be, and that is in doubt about heavy keys. Returns whether one was.</summary>
    public static bool Run(PlanRunner runner, Table left, Table? right, SketchPair pair)
    {
        bool readsLeft = CanLearn(left, pair.Left);
        bool readsRight = right is not null && CanLearn(right, pair.Right);
        if (!readsLeft && !readsRight)
        {
            return false;
        }

        var leftKeys = new HeavyKeys(pair.Left.Snapshot());
        HeavyKeys rightKeys = right is null ? leftKeys : new HeavyKeys(pair.Right.Snapshot());
        if (!leftKeys.AreInDoubtTo(rightKeys) && !rightKeys.AreInDoubtTo(leftKeys))
        {
            return false;
        }

        ulong[] chosen = [.. leftKeys.Keys.Union(rightKeys.Keys).OrderBy(key => key)];
        runner.Observer.Verbose($"Reading again, to count the {Display.Number(chosen.Length)} heaviest keys exactly.");
        if (readsLeft)
        {
            Count(runner, left, pair.Left, chosen);
        }

        if (readsRight)
        {
            Count(runner, right!, pair.Right, chosen);
        }

        return true;
    }

    // A script block may be slow, or have effects, so it is not run twice unasked.
    private static bool CanLearn(Table table, Sketch sketch) =>
        table is { CanReadAgain: true, Computed: null }
        && sketch is { IsExact: false, Algorithm: SketchAlgorithm.Hybrid }
        && sketch.Read(state => state.Against is null);

    private static void Count(PlanRunner runner, Table table, Sketch sketch, ulong[] ascending)
    {
        var builder = new KeyTable.Builder(ascending.Length, sketch.HasValues);
        foreach (ulong key in ascending)
        {
            builder.Append(key, default);
        }

        KeyTable tallies = builder.Build();
        KeyedTable.Of(table, sketch).Scan(runner, batch => AddTo(tallies, batch));
        sketch.Write(tallies, static (state, counted) => state.Against = counted);
    }

    [MethodImpl(Hot.Loop)]
    private static void AddTo(KeyTable tallies, KeyBatch batch)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            (long weight, double value) = batch.AmountOf(row);
            tallies.AddIfPresent(keys[row], Tally.OfRow(weight, value));
        }
    }

    private sealed class HeavyKeys
    {
        private readonly FrequencyReader _reader;
        private readonly List<(ulong Key, Interval Rows)> _heaviest;
        private readonly long _rows;

        public HeavyKeys(SketchState state)
        {
            _reader = new FrequencyReader(state);
            _rows = state.Totals.Keyed.Count;
            _heaviest =
            [
                .. _reader
                    .KnownKeys.Select(key => (Key: key, Rows: _reader.Read(key)))
                    .Where(entry => entry.Rows.Lower > 1)
                    .OrderByDescending(entry => entry.Rows.Value)
                    .Take((int)(state.Options.Memory / BytesPerKey)),
            ];
        }

        public IEnumerable<ulong> Keys => _heaviest.Select(entry => entry.Key);

        public bool AreInDoubtTo(HeavyKeys other) =>
            _heaviest.Where(entry => !other._reader.Read(entry.Key).IsExact).Sum(entry => entry.Rows.Value) > LeastStake * _rows;
    }
}
