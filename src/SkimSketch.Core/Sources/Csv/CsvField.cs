using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Takes the quotes off one field of delimited text.</summary>
internal static class CsvField
{
    /// <summary>Blanks, and the bytes of a byte-order mark left in mid-file by pasting two files together.</summary>
    public static bool MayPrecedeQuote(byte value) => value is (byte)' ' or (byte)'\t' or 0 or 0xEF or 0xBB or 0xBF;

    /// <summary>The cell of a field in the batch's block.</summary>
    [MethodImpl(Hot.Loop)]
    public static Cell Read(RowBatch batch, int start, int end)
    {
        start = BlockParser.SkipNuls(batch.Source, start, end);
        ReadOnlySpan<byte> field = batch.Source.AsSpan(start, end - start);
        int open = OpeningQuote(field);
        if (open < 0)
        {
            return batch.SourceCell(start, field.Length);
        }

        if (field.Slice(open + 1).IndexOf((byte)'"') == field.Length - open - 2)
        {
            return batch.SourceCell(start + open + 1, field.Length - open - 2);
        }

        int from = batch.Scratch.Length;
        Unquote(field.Slice(open + 1), batch.Scratch);
        return batch.ScratchCell(from);
    }

    /// <summary>Where the quote stands that opens a field, or -1 if it is not quoted.</summary>
    public static int OpeningQuote(ReadOnlySpan<byte> field)
    {
        int first = 0;
        while (first < field.Length && MayPrecedeQuote(field[first]))
        {
            first++;
        }

        return first < field.Length - 1 && field[first] == '"' ? first : -1;
    }

    // Two quotes stand for one. Whatever follows the closing quote is kept as it is.
    private static void Unquote(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        for (int quote; (quote = text.IndexOf((byte)'"')) >= 0;)
        {
            bool isDoubled = quote + 1 < text.Length && text[quote + 1] == '"';
            target.Append(text.Slice(0, quote + (isDoubled ? 1 : 0)));
            text = text.Slice(quote + (isDoubled ? 2 : 1));
            if (!isDoubled)
            {
                break;
            }
        }

        target.Append(text);
    }
}
