namespace SkimSketch.Sources.Unpacking;

/// <summary>Turns whatever a library throws at bad data into one error.</summary>
internal static class Damage
{
    /// <summary>Each library has its own exceptions for bad data, so this names those that are about something else.</summary>
    public static bool Explains(Exception error) =>
        error is EndOfStreamException
            or not (
                IOException
                or SketchException
                or OperationCanceledException
                or OutOfMemoryException
                or TypeLoadException
                or MissingMemberException
            );

    public static SketchException Error(string what, Exception? cause = null) =>
        new(
            SketchError.MalformedFile,
            $"The {what} is truncated or damaged. If it is still being written or copied, read it when that is done.",
            cause
        );

    public static T Guard<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Explains(error))
        {
            throw Error(what, error);
        }
    }

    public static void ThrowIf(bool isDamaged)
    {
        if (isDamaged)
        {
            throw new InvalidDataException();
        }
    }
}
