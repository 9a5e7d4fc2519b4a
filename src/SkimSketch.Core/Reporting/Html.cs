using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace SkimSketch.Reporting;

/// <summary>Builds pages as element trees, so that no text from the data can ever be taken for markup.</summary>
internal static class Html
{
    // The browser then refuses scripts and requests, whatever the page holds.
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    /// <summary>An element. Content is text, elements, sequences of them, and pairs of an attribute's name and value.</summary>
    public static XElement Tag(string name, params object?[] content) => new(name, "", content.Select(Convert));

    /// <summary>A whole page, as UTF-8.</summary>
    /// <param name="kind">The class of its body.</param>
    /// <param name="answer">The sentence that it opens with.</param>
    /// <param name="content">The rest.</param>
    public static byte[] Page(string kind, string answer, params object?[] content)
    {
        XElement head = Tag(
            "head",
            Empty("meta", ("charset", "utf-8")),
            Empty("meta", ("http-equiv", "Content-Security-Policy"), ("content", Policy)),
            Empty("meta", ("name", "viewport"), ("content", "width=device-width, initial-scale=1")),
            Empty("link", ("rel", "icon"), ("href", "data:,")),
            Tag("title", answer),
            new XElement("style", Style())
        );
        string time = DateTime.UtcNow.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        XElement footer = Tag("footer", Tag("p", $"Written by SkimSketch on {time} UTC."));
        XElement page = Tag("html", ("lang", "en"), head, Tag("body", ("class", kind), Tag("h1", answer), content, footer));

        var text = new StringBuilder("<!DOCTYPE html>\n");
        using (var writer = XmlWriter.Create(text, new XmlWriterSettings { OmitXmlDeclaration = true, NewLineChars = "\n" }))
        {
            page.WriteTo(writer);
        }

        return Encoding.UTF8.GetBytes(text.Append('\n').ToString());
    }

    public static XElement Section(string id, string heading, params object?[] content) =>
        Tag("section", ("id", id), Tag("h2", heading), content);

    public static XElement? Warnings(IEnumerable<string> warnings)
    {
        XElement[] paragraphs = [.. warnings.Distinct().Select(warning => Tag("p", warning))];
        return paragraphs.Length == 0 ? null : Section("warnings", "Warnings", paragraphs);
    }

    /// <summary>A table, unless there are no rows. On a narrow screen, a row of many columns takes a line for each.</summary>
    public static XElement? Table<T>(IEnumerable<T> rows, params Column<T>[] columns)
    {
        XElement? table = List(rows, columns);
        table?.SetAttributeValue("class", columns.Length > 3 ? "long" : null);
        table?.AddFirst(Tag("thead", Tag("tr", columns.Select(column => Tag("th", ("class", column.Kind), column.Heading)))));
        return table;
    }

    /// <summary>A table without headings, whose rows each say what they are.</summary>
    public static XElement? List<T>(IEnumerable<T> rows, params Column<T>[] columns)
    {
        XElement[] lines = [.. rows.Select(row => Tag("tr", columns.Select(column => Cell(column, row))))];
        return lines.Length == 0 ? null : Tag("table", Tag("tbody", lines));
    }

    private static XElement Cell<T>(Column<T> column, T row) =>
        Tag("td", ("class", column.Kind), ("data-label", column.Heading), column.Content(row));

    private static XElement Empty(string name, params object[] attributes) => new(name, attributes.Select(Convert));

    private static object? Convert(object? content) =>
        content switch
        {
            string text => Printable(text),
            ValueTuple<string, string> pair => new XAttribute(pair.Item1, Printable(pair.Item2)),
            ValueTuple<string, double> pair => new XAttribute(pair.Item1, Math.Round(pair.Item2, 1)),
            ValueTuple<string, int> pair => new XAttribute(pair.Item1, pair.Item2),
            IEnumerable<object?> items => items.Select(Convert),
            _ => content,
        };

    // The round trip replaces half a surrogate pair, which no encoding can write.
    private static string Printable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Display.Escape(text)))
            .Replace('\uFFFE', '\uFFFD')
            .Replace('\uFFFF', '\uFFFD');

    // The style must do without the three characters that XML escapes, since HTML does not unescape them there.
    private static string Style()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}

/// <summary>A column of a table.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="Content">A row's cell.</param>
/// <param name="Kind">Its class in the style: number, text or picture.</param>
internal sealed record Column<T>(string Heading, Func<T, object> Content, string Kind = "number");
