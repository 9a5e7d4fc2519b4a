using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;
using SkimSketch.Sketches.Published;
using static SkimSketch.Storage.ByteReader;

namespace SkimSketch.Storage;

/// <summary>
/// The counters of a sketch. Format 1 differs only in Hybrid's skimmed form, which <see cref="FirstFormat"/> reads.
/// <code>
/// Hybrid, exact    0, is wide, table
/// Hybrid, skimmed  1, is wide, is signed, draws, rows per value, dense slots, sample limit, table, pages, [sums, blanks]
/// Dyadic           one grid for each level, from level 0
/// Agms             one grid
///
/// table  n, (fingerprint, tally)* ascending        dense slot    0 vacant | 1 or 2 if whole, fingerprint, tally, credit
/// tally  count, [valued, sum, sum error]           page          length, the bytes of a PageCode
/// grid   runs of counts, [of valued, of sums]      sums, blanks  bits, runs of 2^bits numbers
/// </code>
/// </summary>
internal static class SynopsisFormat
{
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
            return reader.Version == 1
                ? FirstFormat.ReadSkimmed(reader, layout, options.Seed)
                : ReadSkimmed(reader, layout with { IsSigned = reader.Flag() }, options.Seed);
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

    [MethodImpl(Hot.Loop)]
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

    public static KeyTable ReadSample(ByteReader reader, HybridLayout layout)
    {
        ulong limit = reader.Fixed64();
        Require(limit > 0, "sampling threshold");
        return ReadTable(reader, layout.HasValues, limit);
    }

    private static void Write(ByteWriter writer, SkimmedSynopsis synopsis, bool hasValues)
    {
        writer.Flag(synopsis.Layout.IsSigned);
        writer.Fixed64(synopsis.Dense.Draws);
        writer.Real(synopsis.Dense.RowsPerValue);
        for (int slot = 0; slot < synopsis.Dense.Slots; slot++)
        {
            if (!synopsis.Dense.IsTaken(slot))
            {
                writer.Count(0);
                continue;
            }

            DenseEntry entry = synopsis.Dense[slot];
            writer.Count(entry.IsWhole ? 2 : 1);
            writer.Fixed64(entry.Key);
            WriteTally(writer, entry.Tally, hasValues);
            writer.Count(entry.Credit);
        }

        writer.Fixed64(synopsis.Residue.Sample.Limit);
        WriteTable(writer, synopsis.Residue.Sample, hasValues);
        HashRows rows = synopsis.Residue.Rows;
        for (int page = 0; page < rows.Counts.Grid.Pages; page++)
        {
            writer.Count(rows.Counts.Saved(page).Length);
            writer.Buffer.Append(rows.Counts.Saved(page));
        }

        foreach (SumRow row in hasValues ? [rows.Sums!, rows.Blanks!] : Array.Empty<SumRow>())
        {
            writer.Count(row.CellGrid.PageBits);
            writer.Runs(row.Sums, sum => sum == 0, writer.Real);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static SkimmedSynopsis ReadSkimmed(ByteReader reader, HybridLayout layout, long seed)
    {
        // A slot takes at least a byte, so a small file cannot claim a large memory.
        Require((long)layout.DenseBuckets * DenseTable.BucketSize <= reader.Remaining, "memory size");
        ulong draws = reader.Fixed64();
        double rowsPerValue = reader.Real(DenseTable.MostRowsPerValue);
        Require(rowsPerValue >= 0, "value");
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, draws, rowsPerValue);
        for (int slot = 0; slot < dense.Slots; slot++)
        {
            if (reader.Count(2, "slot") is var kind and > 0)
            {
                ulong key = reader.Fixed64();
                int bucket = slot - (slot % DenseTable.BucketSize);
                Require(key != KeyEncoder.Vacant && dense.BucketOf(key) == bucket && dense.Find(bucket, key) < 0, "key");
                Tally tally = ReadTally(reader, layout.HasValues);
                dense[slot] = new DenseEntry(key, tally, IsWhole: kind == 2, (uint)reader.Count(uint.MaxValue));
            }
        }

        KeyTable sample = ReadSample(reader, layout);
        Require(sample.Count <= layout.SampleKeys, "number of keys");
        var counts = new CountRow(layout.CountGrid, layout.PageBytes);
        for (int page = 0; page < counts.Grid.Pages; page++)
        {
            ReadOnlySpan<byte> bytes = reader.Take((int)reader.Count(counts.PageBytes, "page"));
            Require(bytes.Length >= PageCode.HeaderBytes, "page");
            counts.Restore(page, bytes);
        }

        SumRow? sums = layout.HasValues ? ReadSums(reader, layout.SumGrid, layout) : null;
        SumRow? blanks = layout.HasValues ? ReadSums(reader, layout.BlankGrid, layout) : null;
        var rows = new HashRows(new Places(seed), counts, sums, blanks);
        return new SkimmedSynopsis(layout, dense, new Residue(sample, rows, layout));
    }

    private static SumRow ReadSums(ByteReader reader, Grid finest, HybridLayout layout)
    {
        var row = new SumRow(finest with { PageBits = (int)reader.Count(finest.PageBits, "size") });
        Require(row.CellGrid.PageBits >= layout.CountGrid.PageBits, "size");
        reader.Runs(row.Sums, row.Sums.Length, () => reader.Real());
        return row;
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
