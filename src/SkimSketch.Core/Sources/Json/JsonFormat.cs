using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>JSON Lines, arrays and pretty-printed objects.</summary>
internal sealed class JsonFormat : TextFormat
{
    public override FileFormat Format => FileFormat.Json;

    public override TextLayout? Recognise(TextSample sample)
    {
        // The first line of a log may be a fragment, left by rotation.
        FileHead head = sample.Head;
        bool isJson = JsonParser.Recognises(head.Span) || head.Spans.Skip(1).Take(3).Count(IsObject) == 3;
        return isJson ? Assume(sample) : null;

        bool IsObject((int Start, int End, int Next) line) =>
            head.Span.Slice(line.Start).StartsWith("{\""u8) && head.Span[line.End - 1] == '}';
    }

    public override TextLayout Assume(TextSample sample)
    {
        string[] lines = [.. sample.Head.Lines.Select(line => line.Text.TrimEnd()).Where(line => line.Length > 0).Take(4)];
        bool isArray = lines.Length > 0 && lines[0].TrimStart()[0] == '[';
        bool isLines = !isArray && lines.Any(line => line.Length > 1 && line[0] == '{' && line[^1] == '}');
        string description =
            isArray ? "a JSON array"
            : isLines ? "JSON Lines"
            : "JSON objects";
        return new TextLayout(FileFormat.Json, description, batch => new JsonParser(isLines, batch)) { IsDocument = isArray };
    }
}
