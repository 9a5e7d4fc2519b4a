using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Published;
using static SkimSketch.Storage.ByteReader;

namespace SkimSketch.Storage;

/// <summary>
/// The counters of a sketch, in format version 1.
/// <code>
/// Hybrid, exact    0, is wide, table
/// Hybrid, skimmed  1, is wide, dense slots, sample limit, table, counts rows, [valued rows, sum rows], noise bar, until survey
/// Dyadic           one grid for each level, from level 0
/// Agms             one grid
///
/// table  n, (fingerprint, tally)* ascending        dense slot  0 vacant | 1 or 2 if whole, fingerprint, tally
/// tally  count, [valued, sum, sum error]           rows        counter size, width, raw counters, (index, count)* ascending
/// grid   runs of counts, [of valued, of sums]      sum rows    width, sums
/// </code>
/// </summary>
internal static class SynopsisFormat
{
    private const int Depth = SignedRows.Depth;

    public static void Write(ByteWriter writer, Synopsis synopsis, bool hasValues)
    {
        switch (synopsis)
        {
            case ExactSynopsis exact:
                writer.Flag(false);
                writer.Flag(exact.Table.IsWide);
                WriteTable(writer, exact.Table, hasValues);
                break;
            case SkimmedSynopsis skimmed:
                writer.Flag(true);
                writer.Flag(skimmed.Layout.IsWide);
                Write(writer, skimmed, hasValues);
                break;
            case DyadicSketch dyadic:
                dyadic.Levels.ToList().ForEach(level => Write(writer, level));
                break;
            default:
                Write(writer, ((AtomicSketches)synopsis).Grid);
                break;
        }
    }

    public static Synopsis Read(ByteReader reader, SketchOptions options, bool hasValues)
    {
        if (options.Algorithm != SketchAlgorithm.Hybrid)
        {
            return ReadPublished(reader, options, hasValues);
        }

        bool isSkimmed = reader.Flag();
        var layout = new HybridLayout(options.Memory, hasValues, IsWide: reader.Flag());
        if (isSkimmed)
        {
            return ReadSkimmed(reader, layout, options.Seed);
        }

        KeyTable table = ReadTable(reader, hasValues);
        Require(table.Count <= layout.ExactKeys && (layout.IsWide || !table.IsWide), "number of keys");
        return ExactSynopsis.Of(layout.IsWide ? table.Widened() : table, options);
    }

    public static void WriteTally(ByteWriter writer, in Tally tally, bool hasValues)
    {
        writer.Signed(tally.Count);
        if (hasValues)
        {
            writer.Signed(tally.Valued);
            writer.Real(tally.Sum);
            writer.Fixed32(BitConverter.ToUInt32(BitConverter.GetBytes(tally.SumError), 0));
        }
    }

    public static Tally ReadTally(ByteReader reader, bool hasValues)
    {
        Tally tally = hasValues
            ? new(
                reader.Signed(),
                reader.Signed(),
                reader.Real(),
                BitConverter.ToSingle(BitConverter.GetBytes(reader.Fixed32()), 0)
            )
            : new(reader.Signed());
        Require(Numbers.IsFinite(tally.SumError), "value");
        return tally;
    }

    public static void WriteTable(ByteWriter writer, KeyTable table, bool hasValues)
    {
        writer.Count(table.Count);
        foreach ((ulong key, Tally tally) in table)
        {
            writer.Fixed64(key);
            WriteTally(writer, tally, hasValues);
        }
    }

    public static KeyTable ReadTable(ByteReader reader, bool hasValues, ulong limit = KeyEncoder.Vacant)
    {
        int count = reader.Length(sizeof(ulong) + 1);
        var table = new KeyTable.Builder(count, hasValues);
        for (ulong least = 0; count > 0; count--)
        {
            ulong key = reader.Fixed64();
            Require(key >= least && key < limit, "key");
            table.Append(key, ReadTally(reader, hasValues));
            least = key + 1;
        }

        return table.Build(limit);
    }

    private static void Write(ByteWriter writer, SkimmedSynopsis synopsis, bool hasValues)
    {
        for (int slot = 0; slot < synopsis.Dense.Slots; slot++)
        {
            DenseEntry entry = synopsis.Dense[slot];
            writer.Count(
                !synopsis.Dense.IsTaken(slot) ? 0
                : entry.IsWhole ? 2
                : 1
            );
            if (synopsis.Dense.IsTaken(slot))
            {
                writer.Fixed64(entry.Key);
                WriteTally(writer, entry.Tally, hasValues);
            }
        }

        Residue residue = synopsis.Residue;
        writer.Fixed64(residue.Sample.Limit);
        WriteTable(writer, residue.Sample, hasValues);
        Write(writer, residue.Rows.Counts);
        if (hasValues)
        {
            Write(writer, residue.Rows.Valued!);
            writer.Count(residue.Rows.Sums!.Width);
            Array.ForEach(residue.Rows.Sums.Sums, writer.Real);
        }

        writer.Count(residue.NoiseBar);
        writer.Count(residue.UntilSurvey);
    }

    private static SkimmedSynopsis ReadSkimmed(ByteReader reader, HybridLayout layout, long seed)
    {
        // A slot takes at least a byte, so a small file cannot claim a large memory.
        Require((long)layout.DenseBuckets * DenseTable.BucketSize <= reader.Remaining, "memory size");
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, seed);
        for (int slot = 0; slot < dense.Slots; slot++)
        {
            if (reader.Count(2, "slot") is var kind and > 0)
            {
                ulong key = reader.Fixed64();
                Require(
                    key != KeyEncoder.Vacant
                        && dense.BucketOf(key) == slot - (slot % DenseTable.BucketSize)
                        && !dense.TryGet(key, out _),
                    "key"
                );
                dense[slot] = new DenseEntry(key, ReadTally(reader, layout.HasValues), IsWhole: kind == 2);
            }
        }

        ulong limit = reader.Fixed64();
        Require(limit > 0, "sampling threshold");
        KeyTable sample = ReadTable(reader, layout.HasValues, limit);
        Require(sample.Count <= layout.SampleKeys, "number of keys");
        var rows = new SignedRows(
            new RowHashes(seed, Depth),
            ReadRows(reader, layout),
            layout.HasValues ? ReadRows(reader, layout) : null,
            layout.HasValues ? ReadSums(reader, layout) : null
        );
        return new SkimmedSynopsis(
            layout,
            dense,
            new Residue(sample, rows, layout, reader.Count(1L << 53), (int)reader.Count(int.MaxValue))
        );
    }

    private static void Write(ByteWriter writer, PackedRows rows)
    {
        writer.Count(rows.CounterSize);
        writer.Count(rows.Width);
        int start = writer.Buffer.Length;
        writer.Buffer.Append(rows.Raw);
        SwapIfBigEndian(writer.Buffer.Bytes, start, rows.Raw.Length, rows.CounterSize);
        writer.List(rows.Outliers.ToList(), outlier =>
        {
            writer.Count(outlier.Index);
            writer.Signed(outlier.Value);
        });
    }

    private static PackedRows ReadRows(ByteReader reader, HybridLayout layout)
    {
        int size = ReadPowerOfTwo(reader, sizeof(long)),
            width = ReadPowerOfTwo(reader, layout.CountRowBytes / size);
        ReadOnlySpan<byte> raw = reader.Take(Depth * width * size);
        var rows = new PackedRows(Depth, width, size);
        raw.CopyTo(rows.Raw);
        SwapIfBigEndian(rows.Raw, 0, raw.Length, size);
        for (long count = reader.Count(rows.MostOutliers); count > 0; count--)
        {
            rows[(int)reader.Count((Depth * width) - 1, "counter")] = reader.Signed();
        }

        return rows;
    }

    private static SumRows ReadSums(ByteReader reader, HybridLayout layout)
    {
        var rows = new SumRows(
            Depth,
            ReadPowerOfTwo(reader, Math.Min(layout.SumWidth, reader.Remaining / Depth / sizeof(double)))
        );
        for (int i = 0; i < rows.Sums.Length; i++)
        {
            rows.Sums[i] = reader.Real();
        }

        return rows;
    }

    private static int ReadPowerOfTwo(ByteReader reader, int most)
    {
        int value = (int)reader.Count(most, "size");
        Require(value > 0 && (value & (value - 1)) == 0, "size");
        return value;
    }

    private static void SwapIfBigEndian(byte[] bytes, int start, int length, int size)
    {
        for (int i = start; !BitConverter.IsLittleEndian && i < start + length; i += size)
        {
            Array.Reverse(bytes, i, size);
        }
    }

    private static void Write(ByteWriter writer, CounterGrid grid)
    {
        writer.Runs(grid.Counts, count => count == 0, writer.Signed);
        writer.Runs(grid.Valued, count => count == 0, writer.Signed);
        writer.Runs(grid.Sums, sum => sum == 0, writer.Real);
    }

    private static Synopsis ReadPublished(ByteReader reader, SketchOptions options, bool hasValues)
    {
        (int width, int depth, int bits) = (options.Width!.Value, options.Depth!.Value, options.DomainBits ?? 64);
        int levels = options.Algorithm == SketchAlgorithm.Dyadic ? DyadicSketch.LevelCount(bits, width) : 1;

        // Runs of zeros let a small file describe large grids, so it must first prove to hold exactly those.
        ByteReader dryRun = reader.Fork();
        for (int level = 0; level < levels; level++)
        {
            ReadGrid(dryRun, null, width * depth, hasValues && level == 0);
        }

        CounterGrid[] grids =
        [
            .. Enumerable.Range(0, levels).Select(level => new CounterGrid(width, depth, hasValues && level == 0)),
        ];
        Array.ForEach(grids, grid => ReadGrid(reader, grid, width * depth, grid.HasValues));
        return options.Algorithm == SketchAlgorithm.Dyadic
            ? new DyadicSketch(grids, new RowHashes(options.Seed, depth), bits)
            : new AtomicSketches(grids[0], options.Seed);
    }

    private static void ReadGrid(ByteReader reader, CounterGrid? grid, int length, bool hasValues)
    {
        reader.Runs(grid?.Counts, length, reader.Signed);
        reader.Runs(grid?.Valued, hasValues ? length : 0, reader.Signed);
        reader.Runs(grid?.Sums, hasValues ? length : 0, () => reader.Real());
    }
}
