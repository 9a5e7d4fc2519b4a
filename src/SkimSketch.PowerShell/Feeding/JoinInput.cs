using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>One side of a join as it was given: sketches, or files that together are one table.</summary>
internal sealed record JoinInput(IReadOnlyList<Sketch> Sketches, IReadOnlyList<string> Files)
{
    public bool IsFiles => Files.Count > 0;

    public long Bytes => Files.Where(File.Exists).Sum(file => new FileInfo(file).Length);

    public static JoinInput Of(PSCmdlet cmdlet, object? argument, string parameter)
    {
        List<Sketch> sketches = [];
        List<string> files = [];
        foreach (object? item in Values.Elements(argument))
        {
            if (FilePaths.OfItem(item) is { } file)
            {
                files.Add(file);
            }
            else if (Values.Unwrap(item) is string { Length: > 0 } path)
            {
                // There is no literal twin of this parameter, so a file whose name has brackets is taken as it is.
                files.AddRange(cmdlet.Literal(path) is var literal && File.Exists(literal) ? [literal] : cmdlet.Expand(path));
            }
            else
            {
                sketches.AddRange(SketchArgument.All(item, parameter));
            }
        }

        return (sketches.Count, files.Count) switch
        {
            (0, 0) => throw SketchArgument.NotASketch(null, parameter),
            ( > 0, > 0) => throw SketchException.InvalidOption(
                $"{parameter} has both sketches and paths. Add the files to a sketch first, with Add-SketchElement -Path."
            ),
            _ => new JoinInput(sketches, [.. files.Distinct()]),
        };
    }
}
