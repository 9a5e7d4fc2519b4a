using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;
using static SkimSketch.Storage.ByteReader;

namespace SkimSketch.Storage;

/// <summary>
/// Opens an approximate Hybrid synopsis of format 1, which had three tables of signed counters.
/// <code>
/// dense slots, sample limit, table, counts rows, [valued rows, sum rows], noise bar, until survey
///
/// dense slot  0 vacant | 1 or 2 if whole, fingerprint, tally        sum rows  width, sums
/// rows        counter size, width, raw counters, (index, count)* for those that outgrew the size
/// </code>
/// Each table holds all sparse rows. The first is what pages fold down to, and becomes a signed row; the others cannot be
/// joined with anything newer.
/// </summary>
internal static class FirstFormat
{
    private const int Depth = 3;

    public static SkimmedSynopsis ReadSkimmed(ByteReader reader, HybridLayout layout, long seed)
    {
        layout = layout with { IsSigned = true };
        long rowBytes = Bits.FloorPowerOfTwo(layout.Memory / (2 * Depth));
        long tableBytes = layout.Memory - 1280 - (rowBytes * Depth * 17 / 16);
        int slotBytes = sizeof(ulong) + TallyArray.BytesEach(layout.HasValues, layout.IsWide);
        long slots = 8 * (tableBytes * 2 / 5 / ((8 * slotBytes) + 1));

        // A slot takes at least a byte, so a small file cannot claim a large memory.
        Require(slots <= reader.Remaining, "memory size");
        Dictionary<ulong, DenseEntry> entries = [];
        for (long slot = 0; slot < slots; slot++)
        {
            if (reader.Count(2, "slot") is var kind and > 0)
            {
                ulong key = reader.Fixed64();
                Require(key != KeyEncoder.Vacant && !entries.ContainsKey(key), "key");
                entries[key] = new DenseEntry(key, SynopsisFormat.ReadTally(reader, layout.HasValues), IsWhole: kind == 2);
            }
        }

        KeyTable sample = SynopsisFormat.ReadSample(reader, layout);
        long[] counters = ReadCounters(reader, rowBytes, layout);
        CountRow counts = CountRow.Sum([(new PlainRow(counters, layout.CountGrid), 1)], layout.CountGrid, layout.PageBytes);
        var rows = new HashRows(new Places(seed), counts, null, null);
        if (layout.HasValues)
        {
            SumRow all = RowOf(Array.ConvertAll(counters, count => (double)count));
            SumRow valued = RowOf(Array.ConvertAll(ReadCounters(reader, rowBytes, layout), count => (double)count));
            int width = ReadWidth(reader, Math.Min(layout.SumGrid.Pages, reader.Remaining / Depth / sizeof(double)), layout);
            double[] sums = [.. Enumerable.Range(0, Depth * width).Select(_ => reader.Real())];
            var blanks = new SumRow(layout.BlankGrid.Shared(all.CellGrid).Shared(valued.CellGrid));
            blanks.Add(all, 1);
            blanks.Add(valued, -1);
            rows = new HashRows(new Places(seed), counts, RowOf(FirstTable(sums, width)), blanks);
        }

        reader.Count(1L << 53);
        reader.Count(int.MaxValue);
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, DenseTable.FirstDraws(seed), rowsPerValue: 0);
        return HybridMerger.Assemble(entries.Values, sample, rows, layout, dense);
    }

    private static long[] ReadCounters(ByteReader reader, long rowBytes, HybridLayout layout)
    {
        int size = (int)reader.Count(sizeof(long), "size");
        Require(size is 1 or 2 or 4 or 8, "size");
        int width = ReadWidth(reader, (int)(rowBytes / size), layout);
        ReadOnlySpan<byte> raw = reader.Take(Depth * width * size);
        var counters = new long[width];
        for (int i = 0; i < width; i++)
        {
            counters[i] = (sbyte)raw[(i * size) + size - 1];
            for (int part = size - 2; part >= 0; part--)
            {
                counters[i] = (counters[i] << 8) | raw[(i * size) + part];
            }
        }

        for (int outliers = reader.Length(2); outliers > 0; outliers--)
        {
            long index = reader.Count((Depth * width) - 1, "counter");
            long count = reader.Signed();
            if (index < width)
            {
                counters[index] = count;
            }
        }

        return FirstTable(counters, width);
    }

    private static int ReadWidth(ByteReader reader, int most, HybridLayout layout)
    {
        int width = (int)reader.Count(most, "size");
        Require(width >= 2 * layout.CountGrid.Pages && (width & (width - 1)) == 0, "size");
        return width;
    }

    // A bucket was the low bits of a hash, and a place begins with those bits reversed.
    private static T[] FirstTable<T>(T[] tables, int width) =>
        [.. Enumerable.Range(0, width).Select(cell => tables[Bits.Reverse((uint)cell) >> (32 - Bits.Log2(width))])];

    private static SumRow RowOf(double[] cells)
    {
        var row = new SumRow(new Grid(Bits.Log2(cells.Length), IsSigned: true));
        cells.CopyTo(row.Sums, 0);
        return row;
    }

    private sealed class PlainRow(long[] counters, Grid grid) : Row(grid)
    {
        protected override int BitsOf(int page) => Bits.Log2(counters.Length) - Grid.PageBits;

        protected override void Unpack(int page, Cells cells)
        {
            cells.Reset(BitsOf(page));
            for (uint position = 0; position < 1 << cells.Bits; position++)
            {
                cells.Append(position, counters[(page << cells.Bits) + position]);
            }

            cells.Sort();
        }
    }
}
