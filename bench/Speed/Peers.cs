using System.Diagnostics;
using DuckDB.NET.Data;
using Sylvan.Data.Csv;

namespace SkimSketch.Bench.Speed;

/// <summary>
/// Other ways through the same two files. Each prints its result, its seconds and its megabytes above the idle process.
/// </summary>
internal static class Peers
{
    /// <summary>The exact count, as a join of grouped counts: DuckDB's fast form.</summary>
    public static void DuckDbJoin(string left, string right)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DuckDBCommand query = connection.CreateCommand();
        query.CommandText = $"SELECT sum(a.n * b.n)::BIGINT FROM {Grouped(left)} a JOIN {Grouped(right)} b USING (k)";
        Measure(() => (long)query.ExecuteScalar()!);

        static string Grouped(string path) =>
            $"(SELECT \"User\" AS k, count(*) AS n FROM read_csv('{path.Replace("'", "''", StringComparison.Ordinal)}') "
            + "GROUP BY k)";
    }

    /// <summary>Parsing alone, a file on each core: the length of every key, and no sketch.</summary>
    public static void SylvanScan(string left, string right) =>
        Measure(() =>
            new[] { left, right }
                .AsParallel()
                .Sum(path =>
                {
                    using CsvDataReader rows = CsvDataReader.Create(path, new CsvDataReaderOptions { BufferSize = 1 << 16 });
                    long characters = 0;
                    while (rows.Read())
                    {
                        characters += rows.GetFieldSpan(1).Length;
                    }

                    return characters;
                })
        );

    private static void Measure(Func<long> run)
    {
        long idle = Environment.WorkingSet;
        var clock = Stopwatch.StartNew();
        long result = run();
        Console.WriteLine($"{result} {clock.Elapsed.TotalSeconds} {(Process.GetCurrentProcess().PeakWorkingSet64 - idle) >> 20}");
    }
}
