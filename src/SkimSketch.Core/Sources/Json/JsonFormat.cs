using System.Text.Json;
using SkimSketch.Keys;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>JSON Lines, arrays, pretty-printed objects, and any of these around an array of rows.</summary>
internal sealed class JsonFormat : TextFormat
{
    private const int LongestStart = 4096;

    public override FileFormat Format => FileFormat.Json;

    public override TextLayout? Recognise(TextSample sample)
    {
        // The first line of a log may be a fragment, left by rotation.
        FileHead head = sample.Head;
        bool isJson = StartsAsJson(head.Span.Slice(StartOf(head))) || head.Spans.Skip(1).Take(3).Count(IsObject) == 3;
        return isJson ? Assume(sample) : null;

        bool IsObject((int Start, int End, int Next) line) =>
            head.Span.Slice(line.Start).StartsWith("{\""u8) && head.Span[line.End - 1] == '}';
    }

    public override TextLayout Assume(TextSample sample)
    {
        FileHead head = sample.Head;
        var survey = new JsonSurvey(head);
        var finder = new WrapperFinder(sample, survey);
        JsonWrapper wrapper = finder.Find();
        bool isWrapped = wrapper.Path.Length > 0;
        bool isArray = head.Span.Slice(StartOf(head)).StartsWith("["u8);
        bool isLines = !isArray && !isWrapped && HasObjectLine(head);
        bool isJournal = survey.Paths.Contains(JournalBytes.Mark);
        string description =
            isWrapped ? $"JSON with its rows in {Display.Quote(wrapper.Path)}"
            : isArray ? "a JSON array"
            : isLines ? "JSON Lines"
            : "JSON objects";
        return new TextLayout(FileFormat.Json, description, batch => new JsonParser(wrapper, isLines, isJournal, batch))
        {
            IsDocument = isArray || (isWrapped && finder.IsSingle),
            AdviceOnMissing = _ => finder.Advice(wrapper),
        };
    }

    // The first value, after any comments. A comma before it would be an empty field of delimited text.
    private static int StartOf(FileHead head) =>
        head.Span.StartsWith(","u8) ? 0 : JsonText.SkipBetween(head.Span, 0, head.IsWhole);

    private static bool HasObjectLine(FileHead head)
    {
        int first = StartOf(head);
        return head.Spans.Where(line => line.End > Math.Max(first, line.Start))
            .Take(4)
            .Any(line =>
                head.Span[line.Start] == '{' && Utf8Text.Trim(head.Span.Slice(line.Start, line.End - line.Start))[^1] == '}'
            );
    }

    // As JSON does, and not as a log line such as "[12:00] started".
    private static bool StartsAsJson(ReadOnlySpan<byte> text)
    {
        if (!JsonPick.MayBeJson(text))
        {
            return false;
        }

        Utf8JsonReader reader = JsonText.Reader(text.Slice(0, Math.Min(text.Length, LongestStart)), isFinal: false);
        try
        {
            // A name and its colon settle it. An array of scalars must be all that there is on its last line.
            reader.Read();
            while (reader.Read() && reader.TokenType != JsonTokenType.PropertyName && reader.CurrentDepth > 0) { }

            int end = (int)reader.BytesConsumed;
            return reader.CurrentDepth > 0
                || reader.TokenType != JsonTokenType.EndArray
                || Utf8Text.Trim(text.Slice(end, FileHead.EndOfLine(text, end) - end)).IsEmpty;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
