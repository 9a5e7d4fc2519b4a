using System.Collections;
using System.Data;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Sources;
using SkimSketch.Sources.Databases;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Reads one side of a join: sketches, paths, a data reader, or a hashtable of Add-SketchElement's parameters.</summary>
internal static class SideArgument
{
    /// <param name="cmdlet">Resolves paths.</param>
    /// <param name="argument">The side as it was given.</param>
    /// <param name="parameter">What messages call it.</param>
    /// <param name="defaults">The command's options, which hold unless the side has its own.</param>
    public static Table ToTable(PSCmdlet cmdlet, object? argument, string parameter, Arguments defaults)
    {
        object?[] items = [.. Values.Elements(argument)];
        if (items is [var only] && Values.Unwrap(only) is IDictionary entries)
        {
            return FromEntries(cmdlet, SideEntries.Read(entries, parameter), parameter, defaults);
        }

        if (items is [var single] && Values.Unwrap(single) is IDataReader reader)
        {
            return defaults.Describe(new ScriptFields()) with { Inputs = [new ReaderInput(reader)] };
        }

        List<Sketch> sketches = [];
        List<string> files = [];
        foreach (object? item in items)
        {
            if (FilePaths.OfItem(item) is { } file)
            {
                files.Add(file);
            }
            else if (Values.Unwrap(item) is string { Length: > 0 } path)
            {
                files.AddRange(FilesOf(cmdlet, path));
            }
            else if (Values.Unwrap(item) is IDictionary)
            {
                throw SketchException.InvalidOption(
                    $"{parameter} has a hashtable beside other items. Give one hashtable, with all files in its Path."
                );
            }
            else
            {
                sketches.AddRange(SketchArgument.All(item, parameter));
            }
        }

        return files.Count + sketches.Count > 0
            ? Describe(files, sketches, parameter, defaults)
            : throw SketchArgument.NotASketch(null, parameter);
    }

    private static Table FromEntries(PSCmdlet cmdlet, Dictionary<string, object?> entries, string parameter, Arguments defaults)
    {
        var own = new Arguments(entries);
        List<string> files =
        [
            .. (own.Get<string[]>("Path") ?? []).SelectMany(path => FilesOf(cmdlet, path)),
            .. (own.Get<string[]>("LiteralPath") ?? []).Select(cmdlet.Literal),
        ];
        Sketch[] sketches = own.Has("Sketch") ? SketchArgument.All(own.Get<object[]>("Sketch"), parameter) : [];
        var reader = own.Get<IDataReader>("InputObject");
        if (own.Has("InputObject") && (reader is null || files.Count + sketches.Length > 0))
        {
            throw SketchException.InvalidOption(
                $"The entry InputObject in {parameter} takes an open data reader, and no Path or Sketch beside it. "
                    + "Pipe other rows to Add-SketchElement, and give the sketch."
            );
        }

        if (reader is null && files.Count + sketches.Length == 0)
        {
            throw SketchException.InvalidOption($"The hashtable in {parameter} has no rows to read. Give it a Path or a Sketch.");
        }

        bool isSketch = reader is null && files.Count == 0;
        if (isSketch && entries.Keys.Except(["Sketch", "Name", "Property"]).FirstOrDefault(own.Has) is { } idle)
        {
            throw SketchException.InvalidOption(
                $"The entry {idle} in {parameter} applies to files, and this side is a sketch. "
                    + "Give it to Add-SketchElement when you make the sketch."
            );
        }

        // These two are one choice, which a side that makes it makes whole.
        if (own.Has("Header") || own.Has("NoHeader"))
        {
            defaults = defaults.With("Header", null).With("NoHeader", null);
        }

        Arguments merged = entries.Aggregate(defaults, (arguments, entry) => arguments.With(entry.Key, entry.Value));
        Table table = Describe(files, sketches, parameter, merged);
        return reader is null ? table : table with { Inputs = [new ReaderInput(reader)] };
    }

    private static Table Describe(List<string> files, IReadOnlyList<Sketch> sketches, string parameter, Arguments arguments)
    {
        if (files.Count > 0 && sketches.Count > 0)
        {
            throw SketchException.InvalidOption(
                $"{parameter} has both sketches and paths. Add the files to a sketch first, with Add-SketchElement -Path."
            );
        }

        return arguments.Describe(new ScriptFields()) with
        {
            Inputs = [.. files.Distinct().Select(file => new FileInput(file))],
            Sketches = sketches,
        };
    }

    // A side has no literal twin, so a file whose name has brackets is taken as it is.
    private static IReadOnlyList<string> FilesOf(PSCmdlet cmdlet, string path)
    {
        string literal = cmdlet.Literal(path);
        return File.Exists(literal) ? [literal] : cmdlet.Expand(path);
    }
}
