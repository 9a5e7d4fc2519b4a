#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// <see cref="SkimmedSynopsis.Add"/> for the commonest rows, which count once and have no value, at a third of the cost and
/// with the same result to the bit. A run of rows first goes through the dense table, with no branch to mispredict. What it
/// evicted is then hashed in vectors, and goes to the residue. That order matters only if an eviction has to change the
/// table in turn, which is rare: then the rows after it are taken back.
/// </summary>
internal static unsafe class UnitRows
{
    private const int RunLength = 128,
        Ahead = 16;

    /// <summary>Returns how many keys were added. It stops at one that needs the general path, such as to be named.</summary>
    [MethodImpl(Hot.Loop)]
    [SkipLocalsInit]
    public static int Add(SkimmedSynopsis synopsis, ReadOnlySpan<ulong> keys, int weight, KeyNames? names)
    {
        Run run;
        int done = 0;
        for (int kept = RunLength; kept == RunLength && synopsis is { IsOutgrown: false, Layout.IsWide: false }; done += kept)
        {
            ReadOnlySpan<ulong> next = keys.Slice(done, Math.Min(keys.Length - done, RunLength + Ahead));
            new Span<ulong>(run.Hashes + next.Length, Ahead).Clear();
            synopsis.Dense.Hash.Of(next, run.Hashes);
            AddToTable(synopsis.Dense, next[..Math.Min(next.Length, RunLength)], weight, names, &run);
            kept = MoveToResidue(synopsis, &run);
        }

        return done;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private static void AddToTable(DenseTable dense, ReadOnlySpan<ulong> keys, int weight, KeyNames? names, Run* run)
    {
        ref ulong slotKeys = ref MemoryMarshal.GetArrayDataReference(dense.Keys);
        ref int counts = ref MemoryMarshal.GetArrayDataReference(dense.Tallies.Counts.Narrow!);
        KeyNames.Screen screen = names?.ScreenFor(weight) ?? default;
        int buckets = dense.Slots / DenseTable.BucketSize,
            row = 0,
            evictions = 0;
        for (; row < keys.Length; row++)
        {
            // An array does not start on a cache line, so a bucket's keys usually lie on two.
            nuint later = (uint)PairwiseHash.Scale((uint)run->Hashes[row + Ahead], buckets) * DenseTable.BucketSize;
            Hot.Prefetch(ref Unsafe.Add(ref slotKeys, later));
            Hot.Prefetch(ref Unsafe.Add(ref slotKeys, later + DenseTable.BucketSize - 1));
            Hot.Prefetch(ref Unsafe.Add(ref counts, later + (DenseTable.BucketSize / 2)));

            ulong key = keys[row];
            uint bucket = (uint)PairwiseHash.Scale((uint)run->Hashes[row], buckets) * DenseTable.BucketSize;
            uint place = DenseTable.PlaceOf(ref Unsafe.Add(ref slotKeys, bucket), key);

            // All ones for a key that is not in the table, whose place is 32.
            int isNew = -(int)(place >> 5);
            uint slot = bucket + (place & 7) + (DenseTable.LightestPlace(ref Unsafe.Add(ref counts, bucket)) & (uint)isNew);
            int before = Unsafe.Add(ref counts, slot);
            long count = (long)(before & ~isNew) + weight;
            if ((int)count != count || (screen.MayWant(key, count) && names is not null && names.Wants(key, count, weight)))
            {
                break;
            }

            run->Slots[row] = (int)slot;
            run->CountsBefore[row] = before;
            run->EvictedKeys[evictions] = Unsafe.Add(ref slotKeys, slot);
            run->EvictingRows[evictions] = row;
            evictions -= isNew;
            Unsafe.Add(ref slotKeys, slot) = key;
            Unsafe.Add(ref counts, slot) = (int)count;
        }

        (run->Rows, run->Evictions) = (row, evictions);
    }

    /// <summary>Returns how many of the rows stand.</summary>
    [MethodImpl(Hot.Loop)]
    private static int MoveToResidue(SkimmedSynopsis synopsis, Run* run)
    {
        (SignedRows rows, KeyTable sample) = (synopsis.Residue.Rows, synopsis.Residue.Sample);
        var keys = new ReadOnlySpan<ulong>(run->EvictedKeys, run->Evictions);
        rows.Hashes.Signs.Of(keys, run->Signs);
        for (int table = 0; table < SignedRows.Depth; table++)
        {
            ulong* hashes = run->Hashes + (table * RunLength);
            rows.Hashes.Buckets[table].Of(keys, hashes);
            rows.Counts.Prefetch(table, new ReadOnlySpan<ulong>(hashes, keys.Length));
        }

        foreach (ulong key in keys)
        {
            if (key < sample.Limit)
            {
                sample.Prefetch(key);
            }
        }

        for (int eviction = 0; ; eviction++)
        {
            eviction = rows.Counts.CounterSize switch
            {
                1 => MoveQuietly<sbyte>(synopsis, run, eviction),
                2 => MoveQuietly<short>(synopsis, run, eviction),
                _ => eviction,
            };
            if (eviction == run->Evictions || !MoveWithCare(synopsis, run, eviction))
            {
                return eviction == run->Evictions ? run->Rows : run->EvictingRows[eviction] + 1;
            }
        }
    }

    /// <summary>
    /// Moves keys as long as that only changes counters and leaves the key too light to promote. Returns the next.
    /// </summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private static int MoveQuietly<T>(SkimmedSynopsis synopsis, Run* run, int first)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        (DenseTable dense, Residue residue) = (synopsis.Dense, synopsis.Residue);
        ref T counters = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(residue.Rows.Counts.Raw));
        uint width = (uint)residue.Rows.Counts.Width;
        long most = long.CreateTruncating(T.MaxValue),
            bar = Math.Min(most, residue.NoiseBar);
        ulong sampled = residue.Sample.Limit;
        int i = first;
        for (int end = first + Math.Min(run->Evictions - first, residue.UntilSurvey); i < end; i++)
        {
            int row = run->EvictingRows[i];
            long count = run->CountsBefore[row];
            ulong signs = run->Signs[i];
            ref T a = ref Unsafe.Add(ref counters, (uint)run->Hashes[i] & (width - 1));
            ref T b = ref Unsafe.Add(ref counters, width + ((uint)run->Hashes[RunLength + i] & (width - 1)));
            ref T c = ref Unsafe.Add(ref counters, (2 * width) + ((uint)run->Hashes[(2 * RunLength) + i] & (width - 1)));
            long x = long.CreateTruncating(a) + (FourWiseSigns.Sign(signs, 0) * count);
            long y = long.CreateTruncating(b) + (FourWiseSigns.Sign(signs, 1) * count);
            long z = long.CreateTruncating(c) + (FourWiseSigns.Sign(signs, 2) * count);

            // A vacant key wraps round to zero here. The least value marks a counter that is in the side table.
            if (
                run->EvictedKeys[i] + 1 <= sampled
                || Exceeds(x, bar)
                || Exceeds(y, most)
                || Exceeds(z, most)
                || a == T.MinValue
                || b == T.MinValue
                || c == T.MinValue
            )
            {
                break;
            }

            (a, b, c) = (T.CreateTruncating(x), T.CreateTruncating(y), T.CreateTruncating(z));
            dense.ClearWhole(run->Slots[row]);
        }

        residue.UntilSurvey -= i - first;
        return i;
    }

    /// <summary>Moves one key by the general path. Returns whether the later rows stand.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private static bool MoveWithCare(SkimmedSynopsis synopsis, Run* run, int eviction)
    {
        (DenseTable dense, Residue residue) = (synopsis.Dense, synopsis.Residue);
        int row = run->EvictingRows[eviction];
        ulong key = run->EvictedKeys[eviction];
        dense.ClearWhole(run->Slots[row]);
        if (key == KeyEncoder.Vacant)
        {
            return true;
        }

        Readings readings = residue.Add(key, new Tally(run->CountsBefore[row]));
        if (!(readings.AllExceed(residue.NoiseBar) && readings.AllExceed(residue.PromotionBar)) && !residue.Sample.IsWide)
        {
            return true;
        }

        CountArray counts = dense.Tallies.Counts;
        for (int later = run->Rows - 1; later > row; later--)
        {
            counts[run->Slots[later]] = run->CountsBefore[later];
        }

        for (int later = run->Evictions - 1; later > eviction; later--)
        {
            dense.Keys[run->Slots[run->EvictingRows[later]]] = run->EvictedKeys[later];
        }

        synopsis.Promote(key, readings, run->Slots[row]);
        synopsis.CheckWidth();
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Exceeds(long value, long size) => (ulong)(value + size) > (ulong)(2 * size);

    /// <summary>
    /// What a run did to the table, row by row, and what it evicted. One struct, so that one register reaches it all.
    /// </summary>
    private struct Run
    {
        public int Rows,
            Evictions;
        public fixed int Slots[RunLength],
            CountsBefore[RunLength],
            EvictingRows[RunLength];
        public fixed ulong EvictedKeys[RunLength],
            Signs[RunLength];

        /// <summary>First of the rows for the dense table; then of the evicted keys, for each table of the hash sketch.</summary>
        public fixed ulong Hashes[SignedRows.Depth * RunLength];
    }
}
#endif
