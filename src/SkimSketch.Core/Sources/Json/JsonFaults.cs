using System.Text.Json;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>The reasons for which a JSON file is refused.</summary>
internal static class JsonFaults
{
    public static BlockException TooDeep(int position) =>
        At(position, SketchError.LimitExceeded, $"The JSON is nested more than {JsonText.MostDepth} deep. Flatten it first.");

    public static BlockException TooManyValues(int position, string? path) =>
        At(
            position,
            SketchError.LimitExceeded,
            $"The record that starts here has over {Display.Number(JsonRecords.MostValues)} values"
                + $"{(path is null ? "" : $", such as those of {Display.Quote(path)}")}. Name their array with -RecordPath, "
                + "which reads each element as a row, at any size."
        );

    public static BlockException NeverClosed(int position, bool isArray) =>
        At(
            position,
            SketchError.MalformedFile,
            $"The JSON {(isArray ? "array" : "object")} is never closed; the file may have been cut short."
        );

    /// <summary>The fault in a value that starts at a position. The library counts its lines from there.</summary>
    public static BlockException Broken(ReadOnlySpan<byte> block, int start, JsonException error)
    {
        for (long line = 0; line < error.LineNumber; line++)
        {
            start += block.Slice(start).IndexOf((byte)'\n') + 1;
        }

        return At(
            start,
            SketchError.MalformedFile,
            $"The JSON is broken: {JsonText.Reason(error)} Repair the file, or export it again."
        );
    }

    private static BlockException At(int position, SketchError error, string message) =>
        new(position, new SketchException(error, message));
}
