using SkimSketch.Compatibility;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Feeds files into sketches. A file that fails is an error, and the others are still read.</summary>
internal sealed class FileFeed(SketchCmdlet cmdlet, Scan scan, SketchHistory history)
{
    // If no file has the property, it is the command that is wrong, and that is a terminating error.
    private readonly List<(SketchException Error, string Path)> _lacking = [];

    /// <summary>Whether any file was read. If none was, there is no sketch to hand out.</summary>
    public bool HasSucceeded { get; private set; }

    /// <summary>Files that are not read although a path names them.</summary>
    public string[] Ignored { get; init; } = [];

    /// <summary>A file that two of the paths name is read once.</summary>
    public void ReadAll(IEnumerable<string> paths, bool areLiteral, Action afterFile)
    {
        List<string> files = [];
        foreach (string given in paths)
        {
            Attempt(given, () => files.AddRange(areLiteral ? [cmdlet.Literal(given)] : cmdlet.Expand(given)));
        }

        foreach (string file in history.InTurn(FileStatus.Distinct([.. Ignored, .. files]).Except(Ignored)))
        {
            Attempt(file, () => Read(file));
            afterFile();
        }

        if (_lacking.Count > 0 && !HasSucceeded)
        {
            throw _lacking[0].Error;
        }

        _lacking.ForEach(file => cmdlet.WriteError(file.Error, file.Path));
        scan.End();
    }

    private void Read(string path)
    {
        scan.Read(new FileInput(path));
        HasSucceeded |= !history.IsPostponed;
    }

    private void Attempt(string path, Action step)
    {
        try
        {
            step();
        }
        catch (SketchException error) when (error.Error is SketchError.PropertyNotFound or SketchError.PropertyRequired)
        {
            _lacking.Add((error, path));
        }
        catch (SketchException error)
            when (error.Error is not (SketchError.PatternTimeout or SketchError.CountOverflow or SketchError.InvalidOption))
        {
            cmdlet.WriteError(error, path);
        }
    }
}
