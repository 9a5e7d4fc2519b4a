using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Turns PowerShell paths into file system paths: wildcards, PSDrives and the current location.</summary>
internal static class FilePaths
{
    /// <summary>The files that a path names, in order. A path without wildcards need not exist.</summary>
    public static IReadOnlyList<string> Expand(this PSCmdlet cmdlet, string path)
    {
        if (!WildcardPattern.ContainsWildcardCharacters(path))
        {
            return [cmdlet.Literal(path.Contains('`') ? WildcardPattern.Unescape(path) : path)];
        }

        string[] files =
        [
            .. Resolve(path, () => (cmdlet.GetResolvedProviderPathFromPSPath(path, out ProviderInfo provider), provider))
                .Where(File.Exists)
                .OrderBy(file => file, StringComparer.Ordinal),
        ];
        return files.Length > 0 ? files : throw NotFound(path, null);
    }

    public static string Literal(this PSCmdlet cmdlet, string path) =>
        Resolve(path, () =>
            (cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _), provider)
        );

    /// <summary>The path of an argument that is a file object, which is never a wildcard.</summary>
    public static string? OfItem(object? argument) =>
        Values.Unwrap(argument) switch
        {
            FileSystemInfo item => item.FullName,
            PathInfo location => location.ProviderPath,
            _ => null,
        };

    private static T Resolve<T>(string path, Func<(T Result, ProviderInfo Provider)> resolve)
    {
        try
        {
            (T result, ProviderInfo provider) = resolve();
            return provider.Name == "FileSystem"
                ? result
                : throw new SketchException(
                    SketchError.FileNotFound,
                    $"{Display.File(path)} is in the {provider.Name} provider, not in the file system."
                );
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException or ArgumentException)
        {
            throw NotFound(path, error);
        }
    }

    private static SketchException NotFound(string path, Exception? cause) =>
        new(
            SketchError.FileNotFound,
            $"No file matches {Display.File(path)}. "
                + (
                    path.Contains('[')
                        ? "Brackets are wildcards: use -LiteralPath, or pass the file from Get-Item -LiteralPath."
                        : "Check the path."
                ),
            cause
        );
}

/// <summary>
/// Makes a file object given to <c>-Path</c> name that one file. Its own text may be relative, or look like a wildcard.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FileItemsAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Values.Unwrap(inputData) is object[] items ? Array.ConvertAll(items, Escape) : Escape(inputData);

    // WildcardPattern.Escape leaves backticks as they are in PowerShell 7.4 and before.
    private static object? Escape(object? item) =>
        FilePaths.OfItem(item) is { } path ? string.Concat(path.Select(c => "`*?[]".Contains(c) ? $"`{c}" : $"{c}")) : item;
}
