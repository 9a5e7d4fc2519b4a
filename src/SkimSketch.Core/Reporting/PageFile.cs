using SkimSketch.Storage;

namespace SkimSketch.Reporting;

/// <summary>Saves a page.</summary>
internal static class PageFile
{
    /// <summary>Only a page is replaced: a command that forgets the page's path would otherwise destroy its left table.</summary>
    public static void CheckMayReplace(string path)
    {
        bool isPage = Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM";
        if (!isPage && new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            throw SketchException.InvalidOption(
                $"{Display.File(path)} exists and is not named as a web page, so it is not replaced. Give a -Path that ends in "
                    + ".html, as in: Export-JoinReport report.html a.csv b.csv -On Id"
            );
        }
    }

    public static void Write(string path, byte[] page) =>
        SketchException.About(path, () => AtomicFile.Write(AtomicFile.Resolve(path), page));
}
