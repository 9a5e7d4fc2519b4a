using System.IO.Compression;
using SkimSketch.Bench.Accuracy;

namespace SkimSketch.Bench.Speed;

/// <summary>Writes the benchmark's inputs: rows of about 59 bytes, whose key is Zipf 0.8 over 4 million texts.</summary>
internal static class LogFiles
{
    private const string CsvHeader = "Time,User,Host,Path,Bytes";
    private const string W3cHeader = "#Fields: Time User Host Path Bytes";
    private const string CsvRow = "{0},{1},{2},{3},{4}";
    private const string AccessRow =
        "{2} - {1} [01/Jan/2026:09:30:00 +0000] \"GET {3} HTTP/1.1\" 200 {4} \"-\" \"Mozilla/5.0 (X11; Linux x86_64)\"";
    private const string PairRow = "Time={0} User={1} Host={2} Path=\"{3}\" Bytes={4}";
    private const string JsonRow = "{{\"Time\":\"{0}\",\"User\":\"{1}\",\"Host\":\"{2}\",\"Path\":\"{3}\",\"Bytes\":{4}}}";

    /// <summary>Writes the file or folder of this name.</summary>
    public static void Generate(string name, string path)
    {
        Action write = name switch
        {
            "left.csv" => () => Write(path, Rows(10_000_000, 1, CsvRow).Prepend(CsvHeader)),
            "right.csv" => () => Write(path, Rows(10_000_000, 2, CsvRow).Prepend(CsvHeader)),
            "third.csv" => () => Write(path, Rows(10_000_000, 7, CsvRow).Prepend(CsvHeader)),
            "hosts.csv" => () => Write(path, Rows(10_000_000, 1, CsvRow, hosts: 100).Prepend(CsvHeader)),
            "long-left.csv" => () => Write(path, Rows(10_000_000, 1, CsvRow, LongKey).Prepend(CsvHeader)),
            "long-right.csv" => () => Write(path, Rows(10_000_000, 2, CsvRow, LongKey).Prepend(CsvHeader)),
            "left.json" => () => Write(path, Rows(10_000_000, 1, JsonRow)),
            "right.json" => () => Write(path, Rows(10_000_000, 2, JsonRow)),
            "pipeline.csv" => () => Write(path, Rows(500_000, 3, CsvRow).Prepend(CsvHeader)),
            "quoted.csv" => () => Write(path, Rows(5_000_000, 4, "\"{0}\",\"{1}\",\"{2}\",\"{3}\",\"{4}\"").Prepend(CsvHeader)),
            "w3c.log" => () => Write(path, Rows(5_000_000, 5, CsvRow.Replace(',', ' ')).Prepend(W3cHeader)),
            "access.log" => () => Write(path, Rows(5_000_000, 9, AccessRow)),
            "pairs.log" => () => Write(path, Rows(7_000_000, 10, PairRow)),
            "packed.csv.gz" => () => WritePacked(path, Rows(5_000_000, 6, CsvRow).Prepend(CsvHeader)),
            "monday.csv" => () => Write(path, IdRows(10_000_000, gone: 0)),
            "tuesday.csv" => () => Write(path, IdRows(10_000_000, gone: 60)),
            "few-monday.csv" => () => Write(path, IdRows(20_000, gone: 0)),
            "few-tuesday.csv" => () => Write(path, IdRows(20_000, gone: 60)),
            "small" => () => WriteSmallFiles(path),
            "schema" => () => SchemaFiles.Write(path),
            "wide.csv" => () => Write(path, WideRows(rows: 100_000, columns: 50)),
            "very-wide.csv" => () => Write(path, WideRows(rows: 2000, columns: 2000)),
            _ => throw new ArgumentException($"No benchmark has an input named {name}.", nameof(name)),
        };
        write();
    }

    private static string LongKey(uint rank) => $"user{rank * 2654435761:x8}@example.com";

    private static IEnumerable<string> Rows(int count, int seed, string format, Func<uint, string>? keyOf = null, int hosts = 200)
    {
        var random = new Random(seed);
        var time = new DateTime(2026, 1, 1);
        foreach (uint rank in Workload.Zipf(0.8, 4_000_000, count, seed))
        {
            time = time.AddMilliseconds(250);
            yield return string.Format(
                null,
                format,
                $"{time:s}",
                keyOf?.Invoke(rank) ?? $"User{rank}",
                $"web{random.Next(hosts):000}",
                $"/{(random.Next(5) == 0 ? "img" : "api")}/item/{random.Next(100_000)}",
                random.Next(100_000)
            );
        }
    }

    // Ids in no order, and in another one when some are gone. The strides are primes, so each id comes once.
    private static IEnumerable<string> IdRows(int count, int gone) =>
        Enumerable
            .Range(0, count)
            .Select(row => row * (gone == 0 ? 6_700_417L : 2_750_159L) % count)
            .Where(id => id >= gone)
            .Select(id => $"ID{(uint)id * 2654435761:0000000000},Customer {id},{id % 977}")
            .Prepend("Id,Name,Branch");

    // The columns have from 2 to 100,000 distinct values.
    private static IEnumerable<string> WideRows(int rows, int columns)
    {
        int[] sizes = [.. Enumerable.Range(1, columns).Select(column => (int)Math.Pow(1e5, (double)column / columns) + 1)];
        return Enumerable
            .Range(0, rows)
            .Select(row => string.Join(',', sizes.Select(size => $"v{row % size}")))
            .Prepend(string.Join(',', Enumerable.Range(1, columns).Select(column => $"c{column}")));
    }

    private static void WriteSmallFiles(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach ((int number, string[] rows) in Rows(500_000, 8, CsvRow).Chunk(100).Index())
        {
            Write(Path.Combine(folder, $"{number:0000}.csv"), rows.Prepend(CsvHeader));
        }
    }

    private static void Write(string path, IEnumerable<string> lines) => Write(File.Create(path), lines);

    private static void WritePacked(string path, IEnumerable<string> lines) =>
        Write(new GZipStream(File.Create(path), CompressionLevel.Optimal), lines);

    private static void Write(Stream stream, IEnumerable<string> lines)
    {
        using var file = new StreamWriter(stream, bufferSize: 1 << 16) { NewLine = "\n" };
        foreach (string line in lines)
        {
            file.WriteLine(line);
        }
    }
}
