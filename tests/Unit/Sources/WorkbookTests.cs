using System.Globalization;
using System.Security;
using System.Text;
using static SkimSketch.Tests.Sources.Packed;

namespace SkimSketch.Tests.Sources;

public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // Built-in number formats, in the order of the styles.
    private static readonly int[] Formats = [0, 14, 22, 21, 4, 31];

    [Fact]
    public void A_cell_is_its_stored_value()
    {
        object[] cells = [7, "007", "7", 1.5, (46085.0, 14), (46085.0, 22), (46085.5, 14), (0.25, 21), (1200.0, 4), @"C:\dir\", "#x"];
        byte[] book = Book(("S", [["k", "v"], .. cells.Select(cell => new[] { cell, 1 }), [null, 1]]));
        Assert.Equal(
            @"#x=1 007=1 06:00:00=1 1.5=1 1200=1 2026-03-04=1 2026-03-04T00:00:00=1 2026-03-04T12:00:00=1 7=2 C:\dir\=1 (1 empty)",
            Counts(Read(book, table => table with { Key = ["k"] }))
        );
    }

    [Theory]
    [InlineData("false", 46085)]
    [InlineData("1", 44623)]
    [InlineData("true", 44623)]
    public void Dates_follow_the_calendar_of_the_workbook(string date1904, double day)
    {
        byte[] book = Book(date1904, hidden: "", ("S", [["k"], [(day, 14)], [(day, 31)], [(0.25, 21)]]));
        Assert.Equal("06:00:00=1 2026-03-04=2", Counts(Read(book, table => table with { Key = ["k"] })));
    }

    [Fact]
    public void A_hidden_sheet_is_read_only_by_name_or_for_lack_of_another()
    {
        (string, object[][]) lists = ("Lists", [["k"], ["a"]]);
        byte[] book = Book("0", hidden: "Lists", lists, ("Data", [["k"], ["b"]]));
        Assert.Equal("b=1", Counts(Read(book, table => table)));
        Assert.Equal("a=1", Counts(Read(book, table => table with { Worksheet = "Lists" })));
        Assert.Equal("a=1", Counts(Read(Book("0", hidden: "Lists", lists, ("Data", [])), table => table)));
    }

    [Fact]
    public void The_culture_applies_to_text_and_not_to_numbers()
    {
        byte[] book = Book(("S", [["k"], [1.234], ["1.234"], ["1,234"]]));
        var options = new SketchOptions { KeyType = KeyType.Number };
        Sketch sketch = Read(book, table => table with { Key = ["k"], Culture = new CultureInfo("de-DE"), Options = options });
        Assert.Equal([2, 1], Frequency.Of(sketch, [1.234, 1234]).Select(key => key.Estimate));
    }

    [Fact]
    public void A_table_may_start_anywhere_below_its_title()
    {
        byte[] book = Book(("S", [[], [null, "Staff"], [], [null, "Id", "Login"], [null, 1, "ann"], [null, 2, "bob"]]));
        Assert.Equal("ann=1 bob=1", Counts(Read(book, table => table with { Key = ["Login"] })));
        Assert.Equal(["Id: 1=1 2=1", "Login: ann=1 bob=1"], Columns(book).TakeLast(2));
    }

    [Fact]
    public void Messages_count_the_rows_of_the_sheet()
    {
        byte[] book = Book(("Pay", [["k", "v"], ["a\nb\nc", 1], [], ["d\ne", "x"], [1234567890123450000.0, 1]]));
        List<string> warnings = [];
        Read(book, table => table with { Key = ["k"], Value = "v" }, warnings);
        Assert.Equal(2, warnings.Count);
        Assert.Contains(warnings, warning => warning.Contains("Pay', row 4:"));
        Assert.Contains(warnings, warning => warning.Contains("Pay', row 5:") && warning.Contains("15 digits"));
    }

    [Fact]
    public void The_sheet_is_named_unless_only_one_has_rows()
    {
        (string, object[][]) blank = ("Blank", [[""]]), first = ("First", [["k"], ["a"]]), second = ("Second", [["k"], ["b"]]);
        Assert.Equal("a=1", Counts(Read(Book(blank, first, ("Other", [])), table => table)));

        byte[] book = Book(blank, first, second);
        Assert.Equal("b=1", Counts(Read(book, table => table with { Worksheet = "second" })));
        Assert.EndsWith("-Worksheet: 'First', 'Second'.", Refusal(SketchError.AmbiguousFile, book, "k"));
        SketchException missing = Support.Refused(SketchError.FileNotFound, () => Read(book, table => table with { Worksheet = "Secnd" }));
        Assert.Contains("one of: 'Second'", missing.Message);
    }

    [Fact]
    public void Other_documents_are_not_read_as_archives_of_text()
    {
        byte[] letter = Zip(("[Content_Types].xml", "<Types/>"), ("word/document.xml", "<document/>"));
        Assert.Contains("no .xlsx workbook", Refusal(SketchError.UnsupportedFile, letter));
        Support.Refused(SketchError.UnsupportedFile, () => Read(Fixture("rows.csv"), table => table with { Format = FileFormat.Excel }));
        Support.Refused(SketchError.UnsupportedFile, () => Read(Fixture("rows.xlsx"), table => table with { Pattern = "a" }));
    }

    [Theory]
    [InlineData("sheet1.xml")]
    [InlineData("styles.xml")]
    [InlineData("workbook.xml.rels")]
    public void A_missing_part_is_noticed(string part)
    {
        byte[] book = Fixture("rows.xlsx");
        book[book.AsSpan().LastIndexOf(Encoding.UTF8.GetBytes(part))]++;
        Assert.Contains(part, Refusal(SketchError.MalformedFile, book));
    }

    [Fact]
    public void A_sheet_that_gains_rows_is_resumed()
    {
        object[][] rows = [["k", "v"], .. Enumerable.Range(0, 9).Select(row => new object[] { $"u{row}", row })];
        using var file = new TextFile(Book(("S", rows[..6])));
        Sketch sketch = file.Resume("k");
        Assert.Equal(5, file.Resume("k", sketch).Count);

        File.WriteAllBytes(file.Path, Book(("S", rows)));
        Assert.Equal(9, file.Resume("k", sketch).Count);
    }

    private static byte[] Book(params (string Name, object[][] Rows)[] sheets) => Book("false", hidden: "", sheets);

    private static byte[] Book(string date1904, string hidden, params (string Name, object[][] Rows)[] sheets)
    {
        IEnumerable<string> entries = sheets.Select((sheet, i) =>
            $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}' "
            + $"state='{(sheet.Name == hidden ? "veryHidden" : "visible")}'/>"
        );
        string list = $"<workbookPr date1904='{date1904}'/><sheets>{string.Concat(entries)}</sheets>";
        string targets = string.Concat(sheets.Select((_, i) => $"<Relationship Id='r{i}' Target='worksheets/{i}.xml'/>"));
        string styles = string.Concat(Formats.Select(id => $"<xf numFmtId='{id}' applyNumberFormat='1'/>"));
        (string, string)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'>{list}</workbook>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs>{styles}</cellXfs></styleSheet>"),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{targets}</Relationships>"
            ),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/{i}.xml", SheetOf(sheet.Rows))),
        ];
        return Zip(parts);
    }

    private static string SheetOf(object[][] rows)
    {
        string data = string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(CellOf))}</row>"));
        return $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData></worksheet>";
    }

    private static string CellOf(object value) =>
        value switch
        {
            null => "<c/>",
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            (double number, int format) => FormattableString.Invariant($"<c s='{Array.IndexOf(Formats, format)}'><v>{number}</v></c>"),
            _ => FormattableString.Invariant($"<c><v>{value}</v></c>"),
        };
}
