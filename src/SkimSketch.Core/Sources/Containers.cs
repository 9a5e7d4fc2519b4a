using SkimSketch.Sources.Excel;
using SkimSketch.Sources.Text;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources;

/// <summary>Tells from its first bytes whether a file is a zip archive, a workbook, Parquet or one text, and opens it.</summary>
internal static class Containers
{
    public static bool IsZip(byte[] start) => start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>A text may start with the same letters, but not with the control code that starts a page or the footer.</summary>
    public static bool IsParquet(byte[] start) => start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15 or 0x05, ..];

    public static IEnumerable<RowSource> Open(string path, Stream file, SourceRequest request)
    {
        Stream whole = file;
        byte[] start = ForwardStream.Peek(ref whole, 5);
        if (file.CanSeek)
        {
            file.Position = 0;
            whole = file;
        }
        else if (IsZip(start) || IsParquet(start))
        {
            throw Unsupported("A zip archive, a workbook or Parquet cannot be read from a pipe. Save it to a file first.");
        }

        ZipEntry[]? entries = IsZip(start) ? ZipEntry.List(file) : null;
        var parts = new WorkbookParts(path, entries ?? []);
        FileFormat found =
            IsParquet(start) ? FileFormat.Parquet
            : parts.IsOfficeDocument ? FileFormat.Excel
            : FileFormat.Auto;
        FileFormat asked = request.Options.Format;
        if (asked is FileFormat.Excel or FileFormat.Parquet && asked != found)
        {
            throw Unsupported($"The file is not in the format {asked}. Leave out -Format to have it told from the content.");
        }

        if (found != FileFormat.Auto && request.Wanted.Pattern is not null)
        {
            throw Unsupported($"-Pattern reads plain lines, and the file is {found}. To match a column, use -KeyPattern.");
        }

        if (found == FileFormat.Auto && entries is not null)
        {
            return ZipMembers.Open(path, entries, request);
        }

        RowSource? source = found switch
        {
            FileFormat.Excel => Workbook.Open(path, file, parts, request),
            FileFormat.Parquet => OpenParquet(path, file, request),
            _ => TextRows.Open(path, whole, request),
        };
        return source is null ? [] : [source];
    }

    private static SketchException Unsupported(string message) => new(SketchError.UnsupportedFile, message);

#if NET
    private static Parquet.ParquetRows OpenParquet(string path, Stream file, SourceRequest request) => new(path, file, request);
#else
    private static RowSource OpenParquet(string path, Stream file, SourceRequest request) =>
        throw Unsupported(
            "The file is Parquet, which needs PowerShell 7.4 or later (.NET 8). Sketch it there, and bring the sketch here with "
                + "Export-SkimSketch, or convert it to CSV."
        );
#endif
}
