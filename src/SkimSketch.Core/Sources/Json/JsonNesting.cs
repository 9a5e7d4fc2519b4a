using System.Globalization;

namespace SkimSketch.Sources.Json;

/// <summary>An object or array that is open around the records.</summary>
/// <param name="IsArray">Which of the two it is.</param>
/// <param name="Walked">How much of the path to the records leads here; <see cref="DottedPath.Off"/> beside that path.</param>
/// <param name="Index">The number of its next element, if the path asks for one by number.</param>
internal readonly record struct JsonFrame(bool IsArray, int Walked, int Index = 0);

/// <summary>Where a parser is in a document. As text, it passes from block to block, and is saved for resuming.</summary>
internal sealed class JsonNesting
{
    private const string NoRecordsYet = "?";

    public List<JsonFrame> Frames { get; } = [];

    /// <summary>Whether the open document has not come to its records yet.</summary>
    public bool LacksRecords { get; set; }

    public void Restore(string text)
    {
        string[] words = text.Split([' '], StringSplitOptions.RemoveEmptyEntries);
        LacksRecords = words.Contains(NoRecordsYet);
        Frames.Clear();
        foreach (string word in words)
        {
            if (word.Split(':') is [var bracket, var walked, var index]
                && TryParse(walked, out int length)
                && TryParse(index, out int next))
            {
                Frames.Add(new JsonFrame(bracket == "[", length, next));
            }
        }
    }

    public override string ToString() =>
        string.Concat(Frames.Select(frame =>
            FormattableString.Invariant($"{(frame.IsArray ? '[' : '{')}:{frame.Walked}:{frame.Index} ")))
        + (LacksRecords ? NoRecordsYet : "");

    private static bool TryParse(string text, out int number) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out number);
}
