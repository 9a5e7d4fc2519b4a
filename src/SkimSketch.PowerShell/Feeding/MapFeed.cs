using SkimSketch.Planning;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Reads files as the tables of a map. A file that fails is an error, and the others are still read.</summary>
internal sealed class MapFeed(SketchCmdlet cmdlet, CmdletObserver observer)
{
    private const int ActivityId = 0x536D;
    private const string Activity = "Finding links";

    private readonly List<string> _files = [];

    /// <summary>A folder stands for the files directly in it, but for hidden ones.</summary>
    public void Add(string path, bool isLiteral) =>
        Attempt(path, () =>
        {
            string literal = cmdlet.Literal(path);
            _files.AddRange(
                Directory.Exists(literal) ? FilesIn(literal)
                : isLiteral ? [literal]
                : cmdlet.Expand(path)
            );
        });

    public IReadOnlyList<JoinCandidate> FindLinks(int? top)
    {
        Table described = new Arguments(cmdlet.Bound).Describe(new ScriptFields());
        var map = new TableMap(new PlanRunner(observer, cmdlet.Cancellation), cmdlet.Cancellation);
        string[] files = [.. _files.Distinct()];
        for (int done = 0; done < files.Length; done++)
        {
            string file = files[done];
            Show($"Table {Display.Number(done + 1)} of {Display.Number(files.Length)}", 100 * done / files.Length);
            Attempt(file, () => map.Add(described with { Inputs = [new FileInput(file)] }));
        }

        Show("Comparing columns", 100);
        IReadOnlyList<JoinCandidate> links = map.Links(top);
        cmdlet.WriteProgress(new ProgressRecord(ActivityId, Activity, "Done") { RecordType = ProgressRecordType.Completed });
        return links;
    }

    private static string[] FilesIn(string folder)
    {
        try
        {
            IEnumerable<FileInfo> shown = new DirectoryInfo(folder)
                .EnumerateFiles()
                .Where(file => !file.Attributes.HasFlag(FileAttributes.Hidden));
            return [.. shown.Select(file => file.FullName).OrderBy(file => file, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SketchException(SketchError.FileAccess, $"{Display.File(folder)}: {Display.Escape(error.Message)}", error);
        }
    }

    private void Show(string status, int percent) =>
        cmdlet.WriteProgress(new ProgressRecord(ActivityId, Activity, status) { PercentComplete = percent });

    private void Attempt(string path, Action step)
    {
        try
        {
            step();
        }
        catch (SketchException error) when (!IsAboutTheCommand(error.Error))
        {
            observer.BadRow(error, path);
        }
    }

    private static bool IsAboutTheCommand(SketchError error) =>
        error
            is SketchError.InvalidOption
                or SketchError.InvalidPattern
                or SketchError.PatternTimeout
                or SketchError.MemoryOutOfRange
                or SketchError.UnsupportedQuery;
}
