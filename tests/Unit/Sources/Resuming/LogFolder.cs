using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources.Resuming;

/// <summary>A temporary folder of logs, and the sketch that a scheduled job keeps of their property k.</summary>
internal sealed class LogFolder : IDisposable
{
    private readonly string _path = Directory.CreateTempSubdirectory("skimsketch-").FullName;

    public Sketch Sketch { get; set; } = new();

    public DateTimeOffset Now { get; set; } = DateTimeOffset.UtcNow;

    /// <summary>Takes the key from lines of text.</summary>
    public string? Pattern { get; init; }

    /// <summary>Puts the files in the order in which they are read.</summary>
    public Action<string[]> Order { get; init; } = _ => { };

    /// <summary>The files that the job reads.</summary>
    public string Wildcard { get; set; } = "*";

    public string this[string name] => Path.Combine(_path, name);

    public void Write(string name, string text) => File.WriteAllText(this[name], text);

    public void Append(string name, string text) => File.AppendAllText(this[name], text);

    /// <summary>Reads what is new, saves and opens the sketch, and returns all warnings and errors.</summary>
    public List<string> Night()
    {
        var observer = new RecordingObserver();
        var spec = new RowSpec { Pattern = Pattern is null ? null : new(Pattern) };
        var sink = new KeySketches(spec, [["k"]], [Sketch]);
        sink.History.Now = Now;
        var scan = new Scan(sink, new ReadOptions(), observer, default) { History = sink.History };
        string[] files = [.. Directory.GetFiles(_path, Wildcard).Order(StringComparer.Ordinal)];
        Order(files);
        foreach (string file in sink.History.InTurn(files))
        {
            try
            {
                scan.Read(new FileInput(file));
            }
            catch (SketchException error)
            {
                observer.BadRows.Add(error);
            }
        }

        sink.History.Finish(observer, null, default);
        Sketch = SketchFile.FromBytes(SketchFile.ToBytes(Sketch))[0];
        return [.. observer.Warnings, .. observer.BadRows.Select(error => error.Message)];
    }

    /// <summary>A night that has nothing to say, and ends with this count.</summary>
    public void AssertNight(long count)
    {
        Assert.Empty(Night());
        Assert.Equal(count, Sketch.Count);
    }

    public void Dispose() => Directory.Delete(_path, recursive: true);
}
