using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Unpacking;

/// <summary>A wildcard for the members of a zip archive.</summary>
internal sealed record EntryChoice(string Wildcard, Func<string, bool> Matches);

/// <summary>Opens the members of a zip archive in turn, each as a text of its own.</summary>
internal static class ZipMembers
{
    public static IEnumerable<RowSource> Open(string path, ZipEntry[] entries, SourceRequest request)
    {
        ZipEntry[] files = [.. entries.Where(IsUsersFile)];
        EntryChoice? choice = request.Options.Entry;
        ZipEntry[] chosen =
        [
            .. files.Where(file =>
                choice is null || file.Name == choice.Wildcard || choice.Matches(file.Name) || choice.Matches(file.LeafName)
            ),
        ];
        if (choice is not null && chosen.Length == 0)
        {
            throw new SketchException(
                SketchError.FileNotFound,
                $"No member matches -Entry {Display.Quote(choice.Wildcard)}. "
                    + $"The archive holds: {Display.List(files.Select(file => file.Name))}."
            );
        }

        foreach (ZipEntry entry in chosen)
        {
            var member = new ZipMember(path, entry);
            if (SketchException.About(member.Path, () => TextRows.Open(member.Path, member, request)) is { } rows)
            {
                yield return rows;
            }
        }
    }

    // Not a folder, nor what the Finder adds to every archive.
    private static bool IsUsersFile(ZipEntry entry) =>
        entry.LeafName is not ("" or ".DS_Store")
        && !entry.LeafName.StartsWith("._", StringComparison.Ordinal)
        && !entry.Name.StartsWith("__MACOSX/", StringComparison.Ordinal);
}
