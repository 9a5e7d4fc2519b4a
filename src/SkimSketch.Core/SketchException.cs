namespace SkimSketch;

/// <summary>A failure that the caller can act on. The sketches involved remain valid.</summary>
public sealed class SketchException : Exception
{
    internal SketchException(SketchError error, string message, Exception? inner = null)
        : base(message, inner) => Error = error;

    /// <summary>The kind of failure.</summary>
    public SketchError Error { get; }

    internal static SketchException InvalidOption(string message) => new(SketchError.InvalidOption, message);

    internal static SketchException Unsupported(string message) => new(SketchError.UnsupportedQuery, message);

    /// <summary>Runs something that uses a file, and turns whatever goes wrong into an error that names the file.</summary>
    internal static T About<T>(string path, Func<T> use)
    {
        string file = Display.File(path);
        try
        {
            return Directory.Exists(path)
                ? throw new SketchException(
                    SketchError.FileAccess,
                    "This is a folder. Name a file in it, or several with a wildcard."
                )
                : use();
        }
        catch (SketchException error) when (!error.Message.StartsWith(file.TrimEnd('\''), StringComparison.Ordinal))
        {
            throw error.At(file);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SketchException(
                SketchError.FileNotFound,
                $"{file}: The file or its folder does not exist. Check the path.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SketchException(SketchError.FileAccess, $"{file}: {Display.Escape(error.Message)}", error);
        }
    }

    internal static void About(string path, Action use) =>
        About(path, () =>
        {
            use();
            return true;
        });

    /// <summary>The same failure, with the place it happened in front.</summary>
    internal SketchException At(string place) => new(Error, $"{place}: {Message}", InnerException);
}
