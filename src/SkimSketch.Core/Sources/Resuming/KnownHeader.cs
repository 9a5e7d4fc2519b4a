using System.Text;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>The header that a log had before it was emptied under its writer, which does not write it again.</summary>
/// <param name="Text">The header.</param>
/// <param name="Layout">How to read the log under it.</param>
/// <param name="State">What the parser knew when the log was last read.</param>
internal sealed record KnownHeader(string Text, TextLayout Layout, ParserState State)
{
    private const int LongestHeader = 64 << 10;

    /// <summary>What a mark keeps of a text's header.</summary>
    public static string TextOf(FileHead head, TextLayout layout, ParserState state) =>
        HasDirectives(layout) ? DirectivesOf(state.Fields, state.Types)
        : layout.Columns is null || layout.DataStart > LongestHeader ? ""
        : LegacyText.Decode(head.Span.Slice(0, layout.DataStart));

    /// <summary>Whether a text's own first lines do not give the columns that are wanted.</summary>
    public static bool IsMissing(DecodedText text, TextLayout layout, SourceRequest request) =>
        layout.Columns is { } columns
            ? request.Wanted.Columns.Any(name => !columns.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase))
            : HasDirectives(layout) && text.Head.Span is [not (byte)'#', ..];

    /// <summary>Null if the text has a header of its own, or no earlier file of this name had one.</summary>
    public static KnownHeader? For(DecodedText text, TextLayout own, Place place, SourceRequest request)
    {
        bool namesItsColumns = HasDirectives(own)
            ? !IsMissing(text, own, request)
            : own.Format == FileFormat.Json
                || (own.Columns is not null && request.Wanted.Columns.Count > 0 && !IsMissing(text, own, request));
        if (namesItsColumns || text.Head.Length == 0 || Predecessor(place, request.History!.Marks) is not { } mark)
        {
            return null;
        }

        string header = HeaderOf(mark);
        byte[] joined = [.. Encoding.UTF8.GetBytes(header), .. text.Head.Span];
        var head = new FileHead(joined, joined.Length, text.Head.IsWhole);
        var sample = new TextSample(head, text.Path, request.Options, request.Wanted);
        TextLayout layout = TextFormats.Choose(sample);
        bool fits =
            HasDirectives(layout) || (layout.DataStart == Encoding.UTF8.GetByteCount(header) && StartsWithRow(text, own, layout));
        if (!fits)
        {
            return null;
        }

        layout = layout with
        {
            DataStart = 0,
            Description = $"{layout.Description}, under the header that {Display.File(mark.Place.Path)} had",
        };
        return new KnownHeader(header, layout, new ParserState(mark.Fields, mark.Types));
    }

    private static bool HasDirectives(TextLayout layout) => layout.Format is FileFormat.W3C or FileFormat.Zeek;

    private static string DirectivesOf(string fields, string types) => fields.Length == 0 ? "" : $"{fields}\n{types}\n";

    // Format 1 kept no header, but it did keep the directives.
    private static string HeaderOf(ReadMark mark) =>
        mark.Header.Length == 0 && mark.Fields.StartsWith("#", StringComparison.Ordinal)
            ? DirectivesOf(mark.Fields, mark.Types)
            : mark.Header;

    private static ReadMark? Predecessor(Place place, IReadOnlyList<ReadMark> marks)
    {
        ReadMark[] related =
        [
            .. marks.Where(mark =>
                IsRelated(mark.Place) && HeaderOf(mark).Length > 0
            ),
        ];
        return Array.FindLast(related, mark => mark.Place.IsSameFile(place))
            ?? Array.FindLast(related, mark => mark.Place.HasPathOf(place))
            ?? Array.FindLast(related, mark => mark.Place.Folder == place.Folder)
            ?? Array.FindLast(related, mark => mark.Place.Name != place.Name);

        bool IsRelated(Place other) =>
            other.IsAt(place) || place.MayBeRotated(other) || other.MayBeRotated(place) || other.IsSiblingOf(place);
    }

    // Not the known header, nor a new one: that would be wider, or the one line without a digit.
    private static bool StartsWithRow(DecodedText text, TextLayout own, TextLayout known)
    {
        if (known.Columns is not { } columns)
        {
            return false;
        }

        string[] first = own.Columns ?? [];
        bool[] hasDigits =
            [.. text.Head.Lines.Where(line => line.Text.Length > 0).Take(9).Select(line => line.Text.Any(char.IsDigit))];
        return first.Length <= columns.Length
            && 2 * first.Intersect(columns, StringComparer.OrdinalIgnoreCase).Count() < columns.Length
            && !(hasDigits is [false, _, ..] && hasDigits.Skip(1).All(has => has));
    }
}
