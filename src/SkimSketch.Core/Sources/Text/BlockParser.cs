namespace SkimSketch.Sources.Text;

/// <summary>All that a parser carries from one record to the next.</summary>
/// <param name="Fields">The header in force, if the file changed it or has no fixed one.</param>
/// <param name="Types">Zeek's <c>#types</c> line, or the brackets that are open around JSON records.</param>
internal readonly record struct ParserState(string Fields = "", string Types = "")
{
    public static ParserState Initial => new("");
}

/// <summary>A fault that makes a whole file unreadable, at a position in the current block.</summary>
internal sealed class BlockException(int position, SketchException reason) : Exception(reason.Message, reason)
{
    public int Position => position;

    public SketchException Reason => reason;
}

/// <summary>Parses blocks of UTF-8 text into a batch. Given the same block and state it does the same, on any thread.</summary>
internal abstract class BlockParser(RowBatch batch)
{
    /// <summary>Vector loads may read this far past the end of a block, so its array must be that much longer.</summary>
    public const int Padding = 64;

    protected RowBatch Batch => batch;

    /// <summary>Parses the complete records at the start of a block, and returns their length.</summary>
    /// <param name="data">The block, which starts at a record.</param>
    /// <param name="length">Its length.</param>
    /// <param name="isFinal">Whether the file ends here, so that a last record needs no line break.</param>
    /// <param name="state">The state before the block, and then after it.</param>
    public abstract int Parse(byte[] data, int length, bool isFinal, ref ParserState state);

    /// <summary>A crash, or a rotation under an open writer, leaves a run of NULs before the next line.</summary>
    public static int SkipNuls(byte[] data, int start, int end)
    {
        while (start < end && data[start] == 0)
        {
            start++;
        }

        return start;
    }

    protected static SketchException BadRow(string message) => new(SketchError.InvalidRow, message);
}
