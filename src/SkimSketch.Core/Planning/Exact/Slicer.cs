using SkimSketch.Keys;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sources;

namespace SkimSketch.Planning.Exact;

/// <summary>Goes through the key space in slices that fit the memory, one pass for each.</summary>
internal static class Slicer
{
    public const long DefaultMemory = 256 << 20;

    private const int ManyPasses = 100;
    private const double ManyBytes = 100e9;

    /// <summary>The least memory that any of the tables was given, else the default for exact answers.</summary>
    public static long MemoryOf(params Table?[] tables) =>
        tables
            .Where(table => table is { Sketches.Count: 0 })
            .Select(table => table!.OptionsBeside(null))
            .Where(options => options.HasMemory)
            .Select(options => options.Resolve().Memory)
            .DefaultIfEmpty(DefaultMemory)
            .Min();

    /// <summary>
    /// Each slice in turn, filled with a table's tallies. Together they hold every key once. It is one object throughout, and the
    /// caller may cut it shorter before asking for the next.
    /// </summary>
    /// <param name="runner">Reads, and hears of the passes.</param>
    /// <param name="table">The table whose keys are held.</param>
    /// <param name="slice">A first slice.</param>
    /// <param name="isFilled">Whether an earlier pass has filled that already.</param>
    public static IEnumerable<KeySlice> Walk(PlanRunner runner, KeyedTable table, KeySlice slice, bool isFilled = false)
    {
        if (!isFilled)
        {
            table.Scan(runner, slice.Fill);
        }

        yield return slice;
        var passes = runner.Observer as IPassObserver;
        try
        {
            for (int number = 2; !slice.IsLast; number++)
            {
                table.RequireAnotherPass();
                slice.Advance();
                double left = Math.Ceiling((double)(KeyEncoder.Vacant - slice.From) / (slice.Limit - slice.From));
                int total = (int)Math.Min(number - 1 + left, int.MaxValue);
                Announce(runner.Observer, table, number, total);
                passes?.Pass(number, total);
                table.Scan(runner, slice.Fill);
                yield return slice;
            }
        }
        finally
        {
            passes?.EndPasses();
        }
    }

    private static void Announce(IReadObserver observer, KeyedTable table, int number, int total)
    {
        observer.Verbose($"Pass {Display.Number(number)} of about {Display.Number(total)}.");
        if (number == 2 && total > ManyPasses && total * table.Table.Inputs.Sum(input => (double)input.Bytes) > ManyBytes)
        {
            observer.Warning($"An exact answer takes about {Display.Number(total)} passes. Twice the -Memory halves that.");
        }
    }
}
