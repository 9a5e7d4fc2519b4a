using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Logs;

/// <summary>W3C extended logs and Zeek logs, which their directives give away.</summary>
internal sealed class LogFormat(FileFormat format) : TextFormat
{
    public override FileFormat Format => format;

    public override TextLayout? Recognise(TextSample sample)
    {
        IEnumerable<string> directives = sample
            .Head.Lines.Select(line => line.Text)
            .Where(line => line.Length > 0)
            .Take(100)
            .TakeWhile(line => line[0] == '#');
        return directives.Any(Announces) ? Assume(sample) : null;
    }

    public override TextLayout Assume(TextSample sample)
    {
        LogDialect dialect = LogDialect.Of(sample.Head, format == FileFormat.Zeek, sample.Options.Delimiter);
        string description = $"a {format} log delimited by {Display.Quote($"{(char)dialect.Delimiter}")}";
        return new TextLayout(format, description, batch => new LogParser(dialect, batch));
    }

    private bool Announces(string line) =>
        format == FileFormat.Zeek
            ? line.StartsWith("#separator ", StringComparison.Ordinal) || line.StartsWith("#fields\t", StringComparison.Ordinal)
            : line.StartsWith("#Fields:", StringComparison.OrdinalIgnoreCase)
                || line.StartsWith("#Software:", StringComparison.Ordinal);
}
