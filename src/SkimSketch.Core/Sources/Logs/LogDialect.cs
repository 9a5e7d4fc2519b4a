using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Logs;

/// <summary>The conventions of a log whose columns are named by a <c>#Fields</c> line.</summary>
internal sealed record LogDialect(byte Delimiter, bool IsZeek)
{
    public string Unset { get; init; } = "-";

    public string Empty { get; init; } = "(empty)";

    public byte SetSeparator { get; init; } = (byte)',';

    /// <summary>The columns that the first <c>#Fields</c> line names.</summary>
    public string[] FirstNames { get; init; } = [];

    /// <summary>Reads the directives at the start of a log.</summary>
    public static LogDialect Of(FileHead head, bool isZeek, string? delimiter)
    {
        string[] lines = [.. head.Lines.Select(line => line.Text).Where(line => line.Length > 0).Take(100)];
        byte? given = delimiter switch
        {
            null => null,
            [< '\u0080' and var ascii] => (byte)ascii,
            _ => throw SketchException.InvalidOption(
                $"The delimiter of a W3C or Zeek log is one ASCII character, not {Display.Quote(delimiter)}."
            ),
        };
        return isZeek ? OfZeek(lines, given) : OfW3C(lines, given);
    }

    // IIS separates fields by spaces, CloudFront by tabs, and Exchange by commas. A client may put any of them in a field.
    private static LogDialect OfW3C(string[] lines, byte? given)
    {
        string fields = lines.FirstOrDefault(LogParser.IsFieldsLine) ?? "";
        LogDialect usual = Delimited(given ?? (byte)(fields.Contains(',') ? ',' : ' '));
        LogDialect tabs = Delimited(given ?? (byte)'\t');
        string[] rows = [.. lines.Where(line => line[0] != '#')];
        bool hasTabs = 2 * rows.Count(row => row.Contains('\t')) > rows.Length;
        return hasTabs && WholeRows(tabs) >= WholeRows(usual) ? tabs : usual;

        LogDialect Delimited(byte delimiter)
        {
            var dialect = new LogDialect(delimiter, IsZeek: false);
            return dialect with { FirstNames = LogParser.NamesIn(fields, dialect) };
        }

        int WholeRows(LogDialect dialect) =>
            rows.Count(row => row.Split((char)dialect.Delimiter).Length == dialect.FirstNames.Length);
    }

    private static LogDialect OfZeek(string[] lines, byte? given)
    {
        var separator = new ByteBuffer();
        Escapes.Undo(Encoding.UTF8.GetBytes(Directive("#separator") ?? @"\x09"), separator);
        var dialect = new LogDialect(given ?? separator.Bytes[0], IsZeek: true);
        return dialect with
        {
            Unset = Directive("#unset_field") ?? dialect.Unset,
            Empty = Directive("#empty_field") ?? dialect.Empty,
            SetSeparator = (byte)(Directive("#set_separator") ?? ",")[0],
        };

        string? Directive(string name) =>
            lines
                .FirstOrDefault(line => line.Length > name.Length + 1 && line.StartsWith(name, StringComparison.Ordinal))
                ?.Substring(name.Length + 1);
    }
}
