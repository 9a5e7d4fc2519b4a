using System.IO.Compression;
using SkimSketch.Bench.Accuracy;

namespace SkimSketch.Bench.Speed;

/// <summary>Writes the benchmark's inputs: rows of about 60 bytes, whose key is Zipf 0.8 over 4 million texts.</summary>
internal static class LogFiles
{
    private const string CsvHeader = "Time,User,Status,Bytes,Path";

    public static void Generate(string folder)
    {
        Directory.CreateDirectory(folder);
        Write("left.csv", 10_000_000, 1, CsvHeader, "{0},{1},{2},{3},{4}");
        Write("right.csv", 10_000_000, 2, CsvHeader, "{0},{1},{2},{3},{4}");
        Write("pipeline.csv", 500_000, 3, CsvHeader, "{0},{1},{2},{3},{4}");
        Write("quoted.csv", 5_000_000, 4, CsvHeader, "\"{0}\",\"{1}\",\"{2}\",\"{3}\",\"{4}\"");
        Write("w3c.log", 5_000_000, 5, "#Fields: Time User Status Bytes Path", "{0} {1} {2} {3} {4}");
        Write(
            "lines.json",
            5_000_000,
            6,
            null,
            "{{\"Time\":\"{0}\",\"User\":\"{1}\",\"Status\":{2},\"Bytes\":{3},\"Path\":\"{4}\"}}"
        );

        using FileStream plain = File.OpenRead(Path.Combine(folder, "left.csv"));
        using var packed = new GZipStream(File.Create(Path.Combine(folder, "left.csv.gz")), CompressionLevel.Optimal);
        plain.CopyTo(packed);

        void Write(string name, int rows, int seed, string? header, string format)
        {
            var random = new Random(seed);
            var time = new DateTime(2026, 1, 1);
            using var file = new StreamWriter(Path.Combine(folder, name)) { NewLine = "\n" };
            file.Write(header is null ? "" : header + "\n");
            foreach (uint key in Workload.Zipf(0.8, 4_000_000, rows, seed))
            {
                time = time.AddMilliseconds(250);
                file.WriteLine(
                    format,
                    $"{time:s}",
                    $"user{key * 2654435761:x8}@example.com",
                    random.Next(20) == 0 ? 500 : 200,
                    random.Next(100_000),
                    $"/{random.Next(10_000)}"
                );
            }
        }
    }
}
