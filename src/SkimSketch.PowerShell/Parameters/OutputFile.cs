namespace SkimSketch.PowerShell.Parameters;

/// <summary>The file that an export writes, and what <c>-Force</c> and <c>-NoClobber</c> mean for it.</summary>
internal sealed class OutputFile(string path, bool force)
{
    public string Path => path;

    public static OutputFile Of(PSCmdlet cmdlet, string? path, string? literalPath, bool force)
    {
        IReadOnlyList<string> files = path is null ? [cmdlet.Literal(literalPath!)] : cmdlet.Expand(path);
        return files.Count == 1
            ? new OutputFile(files[0], force)
            : throw SketchException.InvalidOption($"-Path matches {files.Count} files. Name one.");
    }

    /// <param name="noClobber">Whether a file that exists must stay.</param>
    /// <param name="otherwise">A further remedy for that, after a comma.</param>
    public void CheckMayWrite(bool noClobber, string otherwise = "")
    {
        var file = new FileInfo(path);
        if (file.Exists && noClobber)
        {
            throw new SketchException(
                SketchError.FileExists,
                $"{Display.File(path)} already exists. Leave out -NoClobber to replace it{otherwise}."
            );
        }

        if (file is { Exists: true, IsReadOnly: true } && !force)
        {
            throw new SketchException(
                SketchError.FileAccess,
                $"{Display.File(path)} is read-only. Use -Force to replace it.",
                new UnauthorizedAccessException()
            );
        }
    }

    public void MakeFolderIfForced()
    {
        if (force)
        {
            SketchException.About(path, () => Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!));
        }
    }
}
