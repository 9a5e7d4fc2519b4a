using System.IO.Hashing;
using System.Text;
using System.Xml;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Excel;

/// <summary>
/// The entries of a workbook's archive. The library checks no checksum, takes a missing sheet for an empty one, and without the
/// table of texts gives their numbers instead; so the parts are checked before it sees them.
/// </summary>
internal sealed class WorkbookParts(string path, ZipEntry[] entries)
{
    private const string Main = "xl/workbook.xml";
    private const string Texts = "xl/sharedStrings.xml";
    private const string Styles = "xl/styles.xml";

    // The library holds these two in memory, at about twice their size.
    private const int LargestTable = 256 << 20;

    public bool IsOfficeDocument => (Find(Main) ?? Find("[Content_Types].xml") ?? Find("META-INF/manifest.xml")) is not null;

    // Pictures are large, and are never looked at.
    private IEnumerable<ZipEntry> Read =>
        entries.Where(entry =>
            entry.Name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)
            && !entry.Name.StartsWith("xl/media/", StringComparison.OrdinalIgnoreCase)
            && entry.LeafName.Length > 0
        );

    /// <summary>Changes whenever the sheet's content may have.</summary>
    public ulong HashOf(string sheet)
    {
        string content = string.Join(" ", Read.Select(entry => $"{entry.Checksum:x}{entry.Length:x}"));
        return XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{content} {sheet}")) | 1;
    }

    public void Check(CancellationToken cancellation)
    {
        if (Find(Main) is null)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The file is an Office document, but no .xlsx workbook. Save its table as .xlsx or CSV."
            );
        }

        if (Find(Texts)?.Length > LargestTable || Find(Styles)?.Length > LargestTable)
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                $"The workbook's texts or styles take more than {Display.Bytes(LargestTable)}. Save the sheet as CSV."
            );
        }

        // Unpacking once more costs little beside parsing the XML.
        var buffer = new byte[64 << 10];
        foreach (ZipEntry entry in Read)
        {
            using var part = new ZipMember(path, entry);
            while (part.Read(buffer, 0, buffer.Length) > 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }

        if (Damage.Guard(Workbook.Kind, () => Needed().FirstOrDefault(name => Find(name) is null)) is { } missing)
        {
            throw new SketchException(
                SketchError.MalformedFile,
                $"The workbook lacks its part {Display.Quote(missing)}. If Excel can open it, save it again from there."
            );
        }
    }

    /// <summary>The setting that makes days count from 1904, as it is spelled; null if there is none.</summary>
    public string? Date1904()
    {
        using Stream main = Find(Main)!.Open();
        using var xml = XmlReader.Create(main);
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr")
            {
                return xml.GetAttribute("date1904");
            }
        }

        return null;
    }

    private ZipEntry? Find(string name) =>
        Array.Find(entries, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    // Under the names that the library looks for.
    private IEnumerable<string> Needed()
    {
        const string Relations = "xl/_rels/workbook.xml.rels";
        yield return Relations;

        using Stream relations = Find(Relations)!.Open();
        using var xml = XmlReader.Create(relations);
        while (xml.Read())
        {
            string? kind = xml.GetAttribute("Type")?.Split('/')[^1];
            if (kind is "sharedStrings" or "styles")
            {
                yield return kind == "styles" ? Styles : Texts;
            }
            else if (kind == "worksheet" && xml.GetAttribute("Target") is { } target)
            {
                yield return target.StartsWith("/", StringComparison.Ordinal) ? target.Substring(1) : $"xl/{target}";
            }
        }
    }
}
