using System.Text;
using ExcelDataReader;
using SkimSketch.Sources.Text;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Excel;

/// <summary>Opens an .xlsx workbook and chooses its sheet.</summary>
internal static class Workbook
{
    public const string Kind = "workbook";

    /// <summary>Null if no sheet has rows.</summary>
    public static RowSource? Open(string path, Stream file, WorkbookParts parts, SourceRequest request)
    {
        parts.Check(request.Cancellation);
        file.Position = 0;
        IExcelDataReader? reader = Damage.Guard(Kind, () => NewReader(file));
        try
        {
            if (!Damage.Guard(Kind, () => GoToSheet(reader, request.Options.Worksheet)))
            {
                return null;
            }

            var dates = new SheetDates(reader, Damage.Guard(Kind, parts.Date1904));
            var sheet = new SheetText(path, reader, parts.HashOf(reader.Name), dates);
            reader = null;
            ReadOptions asText = request.Options with
            {
                Format = FileFormat.Csv,
                Delimiter = ",",
                Quote = QuoteStyle.Double,
                Encoding = null,
            };
            return TextRows.Open(sheet.Path, sheet, request with { Options = asText }) is { } rows ? new SheetRows(rows) : null;
        }
        finally
        {
            reader?.Dispose();
        }
    }

    /// <summary>Goes to the start of a sheet, from any place.</summary>
    public static void Restart(IExcelDataReader reader, string sheet)
    {
        reader.Reset();
        while (reader.Name != sheet)
        {
            Damage.ThrowIf(!reader.NextResult());
        }
    }

    private static IExcelDataReader NewReader(Stream file)
    {
        // The library asks for Windows-1252 even where it has no use for it. PowerShell has registered that; a program may not.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateOpenXmlReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
    }

    private static bool GoToSheet(IExcelDataReader reader, string? wanted)
    {
        if (reader.ResultsCount == 0)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The workbook has no sheet that can be read. If it is Strict Open XML, save it as an ordinary .xlsx workbook."
            );
        }

        if (wanted is null && reader.ResultsCount == 1)
        {
            return true;
        }

        List<string> names = [];
        List<string> shown = [];
        do
        {
            if (string.Equals(reader.Name.Trim(), wanted?.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }

            if (wanted is not null || HasRows(reader))
            {
                names.Add(reader.Name);
                if (reader.VisibleState is not ("hidden" or "veryhidden"))
                {
                    shown.Add(reader.Name);
                }
            }
        } while (reader.NextResult());

        if (wanted is not null)
        {
            throw new SketchException(
                SketchError.FileNotFound,
                $"The workbook has no sheet {Display.Quote(wanted)}. "
                    + $"Give -Worksheet one of: {Display.List(MissingProperty.NearestFirst(wanted, names))}."
            );
        }

        // Exports and templates keep their lists of choices on hidden sheets.
        names = shown.Count == 1 ? shown : names;
        if (names.Count > 1)
        {
            throw new SketchException(
                SketchError.AmbiguousFile,
                $"Several sheets have rows. Name one with -Worksheet: {Display.List(names)}."
            );
        }

        names.ForEach(only => Restart(reader, only));
        return names.Count == 1;
    }

    // Cells that are only formatted count as rows to the library.
    private static bool HasRows(IExcelDataReader reader)
    {
        while (reader.Read())
        {
            if (Enumerable.Range(0, reader.FieldCount).Any(column => reader.GetValue(column) is not (null or "")))
            {
                return true;
            }
        }

        return false;
    }
}
