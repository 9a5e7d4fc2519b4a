using System.Text;

namespace SkimSketch.Sources;

/// <summary>What the user says about a file. Whatever is left out is told from its content.</summary>
internal sealed record ReadOptions
{
    public FileFormat Format { get; init; }

    public string? Delimiter { get; init; }

    public QuoteStyle Quote { get; init; }

    /// <summary>The column names of a file that has no header row.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    public bool NoHeader { get; init; }

    /// <summary>The array that holds a JSON file's rows.</summary>
    public string? RecordPath { get; init; }

    public Encoding? Encoding { get; init; }

    public Unpacking.EntryChoice? Entry { get; init; }

    public string? Worksheet { get; init; }

    /// <summary>Applying keys is serial and about a third of the work, so more than four threads gain nothing.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, 4);

    /// <summary>Small enough that a block and its index stay in a core's cache.</summary>
    public int BlockSize { get; init; } = 256 << 10;

    /// <summary>The delimiter, if it can be one.</summary>
    public static string CheckedDelimiter(string delimiter) =>
        delimiter.Length > 0 && delimiter.IndexOfAny(['"', '\r', '\n', '\0']) < 0
            ? delimiter
            : throw SketchException.InvalidOption(
                $"The delimiter {Display.Quote(delimiter)} is not supported: it must be text without a quote or line break."
            );
}
