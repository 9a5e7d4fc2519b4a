using System.IO.Hashing;
using System.Text;
using ExcelDataReader;
using SkimSketch.Sources.Text;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Excel;

/// <summary>Checks an .xlsx workbook and chooses its sheet.</summary>
internal static class Workbook
{
    public const string Kind = "workbook";

    // A workbook keeps all its texts in one table, which the library holds in memory at about twice this size.
    private const int LargestTable = 256 << 20;

    public static bool IsOfficeDocument(ZipEntry[] entries) =>
        Has(entries, "xl/workbook.xml") || Has(entries, "[Content_Types].xml") || Has(entries, "META-INF/manifest.xml");

    /// <summary>Null if no sheet has rows.</summary>
    public static RowSource? Open(string path, Stream file, ZipEntry[] entries, SourceRequest request)
    {
        Check(path, entries, request.Cancellation);
        file.Position = 0;
        IExcelDataReader? reader = Damage.Guard(Kind, () => NewReader(file));
        try
        {
            if (!Damage.Guard(Kind, () => GoToSheet(reader, request.Options.Worksheet)))
            {
                return null;
            }

            string content = string.Join(" ", entries.Where(IsRead).Select(entry => $"{entry.Checksum:x}{entry.Length:x}"));
            ulong hash = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{content} {reader.Name}")) | 1;
            var sheet = new SheetText(path, reader, hash);
            reader = null;
            ReadOptions asText = request.Options with { Format = FileFormat.Csv, Delimiter = ',', Encoding = null };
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

    private static bool Has(ZipEntry[] entries, string name) =>
        entries.Any(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static bool IsRead(ZipEntry entry) =>
        entry.Name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)
        && !entry.Name.StartsWith("xl/media/", StringComparison.OrdinalIgnoreCase)
        && entry.LeafName.Length > 0;

    // The library looks at no checksum. Unpacking once more costs little beside parsing the XML.
    private static void Check(string path, ZipEntry[] entries, CancellationToken cancellation)
    {
        if (!Has(entries, "xl/workbook.xml"))
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The file is an Office document, but no .xlsx workbook. Save its table as .xlsx or CSV."
            );
        }

        var buffer = new byte[64 << 10];
        foreach (ZipEntry entry in entries.Where(IsRead))
        {
            if (entry.Length > LargestTable && entry.LeafName.ToUpperInvariant() is "SHAREDSTRINGS.XML" or "STYLES.XML")
            {
                throw new SketchException(
                    SketchError.LimitExceeded,
                    $"The workbook's texts or styles take more than {Display.Bytes(LargestTable)}. Save the sheet as CSV."
                );
            }

            using var part = new ZipMember(path, entry);
            while (part.Read(buffer, 0, buffer.Length) > 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }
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
        do
        {
            if (string.Equals(reader.Name.Trim(), wanted?.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }

            if (wanted is not null || HasRows(reader))
            {
                names.Add(reader.Name);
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
