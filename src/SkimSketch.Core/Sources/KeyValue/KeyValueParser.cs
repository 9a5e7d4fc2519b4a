using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.KeyValue;

/// <summary>Parses lines of <c>key=value</c> pairs. A line without any, such as one of a stack trace, is skipped.</summary>
internal sealed class KeyValueParser(PairDialect dialect, RowBatch batch) : LogLineParser(batch)
{
    // The slots of the keys that were met last, so that few have to be decoded.
    private readonly KnownKey[] _known = new KnownKey[4096];

    [MethodImpl(Hot.Loop)]
    protected override void ParseLine(ReadOnlySpan<byte> line, int position)
    {
        var pairs = new PairReader(line, dialect);
        int count = 0;
        int firstEnd = 0;
        ReadOnlySpan<byte> second = default;
        while (pairs.MoveNext())
        {
            ReadOnlySpan<byte> key = line.Slice(pairs.KeyStart, pairs.KeyEnd - pairs.KeyStart);
            count++;
            if (count == 1)
            {
                firstEnd = pairs.KeyStart == 0 ? pairs.KeyEnd : 0;
            }
            else if (count == 2)
            {
                second = key;
            }
            else if (key.Length == second.Length && key[0] == second[0] && firstEnd > 0 && key.SequenceEqual(second))
            {
                CheckIsOneLine(line, firstEnd, position);
            }

            ref readonly KnownKey known = ref Find(key);
            if (known.Slot >= 0 && (known.Asked is null || !HasKey(line, known.Asked)))
            {
                Add(known.Slot, pairs, line, position);
            }
        }

        if (pairs.IsCutShort)
        {
            Batch.Reject(
                position,
                BadRow($"A quote is never closed in {Utf8Text.Quote(line)}. The line may have been cut short.")
            );
        }
        else if (count > 0)
        {
            Batch.EndRow(position);
        }
        else
        {
            Batch.Unmatched++;
        }
    }

    // Where a line end is missing, the first key hides in a value, and the second comes twice.
    private void CheckIsOneLine(ReadOnlySpan<byte> line, int firstKeyEnd, int position)
    {
        if (line.Slice(firstKeyEnd).IndexOf(line.Slice(0, firstKeyEnd + 1)) >= 0)
        {
            Batch.Findings.AddDoubt(
                nameof(CheckIsOneLine),
                position,
                "two lines seem to have been run together with no line end between them, and were read as one row. Put one in."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly KnownKey Find(ReadOnlySpan<byte> key)
    {
        int hash = (key[0] * 1021) + (key[^1] * 131) + (key[key.Length / 2] * 17) + (key.Length * 613);
        ref KnownKey known = ref _known[hash & (_known.Length - 1)];
        if (!IsSame(key, known.Key))
        {
            known = Learn(key);
        }

        return ref known;
    }

    private KnownKey Learn(ReadOnlySpan<byte> key)
    {
        string name = LegacyText.Decode(key);
        int slot = Batch.Fields.Of(name);
        string asked = slot >= 0 && slot < Batch.Fields.Named ? Batch.Fields.Names[slot].Trim() : name;
        return new KnownKey(key.ToArray(), slot, asked == name ? null : Encoding.UTF8.GetBytes(asked));
    }

    // Of keys that differ only in case, as uid and UID do in an audit log, the one that is spelled as asked is meant.
    private bool HasKey(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key)
    {
        var pairs = new PairReader(line.IndexOf(key) < 0 ? default : line, dialect);
        while (pairs.MoveNext())
        {
            if (line.Slice(pairs.KeyStart, pairs.KeyEnd - pairs.KeyStart).SequenceEqual(key))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Hot.Loop)]
    private void Add(int slot, in PairReader pairs, ReadOnlySpan<byte> line, int position)
    {
        int start = position + pairs.ValueStart;
        int length = pairs.ValueEnd - pairs.ValueStart;
        if (Batch.Has(slot))
        {
            // Among all columns a repeated key is common, and not what the answer hangs on.
            if (slot < Batch.Fields.Named)
            {
                Batch.Findings.AddDoubt(
                    "RepeatedKey",
                    position,
                    $"the key {Display.Quote(Batch.Fields.Names[slot])} stands twice in the line, and its first value was taken. "
                        + "Two lines may have been run together with no line end between them. For the later value, use -Pattern."
                );
            }

            return;
        }

        if (dialect.IsCef && !pairs.IsQuoted)
        {
            Batch.Add(slot, Escapes.ReadCef(Batch, start, length));
            return;
        }

        if (!pairs.IsQuoted && ClosingBracket(line, pairs.ValueStart, length) is var close and >= 0)
        {
            Batch.Add(slot, Batch.SourceCell(start, close));
            return;
        }

        Batch.Add(slot, pairs.IsQuoted ? Escapes.Read(Batch, start, length) : Batch.SourceCell(start, length));
        if (pairs.LooseWord is { IsEmpty: false } word && slot < Batch.Fields.Named && MayBelong(word, line[pairs.ValueStart]))
        {
            Batch.Findings.AddDoubt(
                nameof(pairs.LooseWord),
                position,
                $"the value of {Display.Quote(Batch.Fields.Names[slot])} has no quotes, and was taken to end before "
                    + $"{Utf8Text.Quote(word)}. If its values have blanks in them, use -Pattern."
            );
        }
    }

    // Where in a value a bracket closes that was opened before it, as in (uid=0) or [id=7, user=ann]; else -1.
    [MethodImpl(Hot.Loop)]
    private static int ClosingBracket(ReadOnlySpan<byte> line, int start, int length)
    {
        ReadOnlySpan<byte> value = line.Slice(start, length);
        if (value.IndexOfAny((byte)')', (byte)']', (byte)'}') < 0)
        {
            return -1;
        }

        int depth = 0;
        for (int at = 0; at < value.Length; at++)
        {
            depth += value[at] is (byte)'(' or (byte)'[' or (byte)'{' ? 1 : 0;
            int kind = ")]}"u8.IndexOf(value[at]);
            if (kind >= 0 && depth == 0)
            {
                ReadOnlySpan<byte> before = line.Slice(0, start);
                return before.Count("([{"u8[kind]) > before.Count(value[at]) ? at : -1;
            }

            depth -= kind >= 0 ? 1 : 0;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSame(ReadOnlySpan<byte> key, byte[]? known)
    {
        if (known?.Length != key.Length)
        {
            return false;
        }

        int same = 0;
        while (same < known.Length && known[same] == key[same])
        {
            same++;
        }

        return same == known.Length;
    }

    // Flags such as DF are no part of a value, and neither is a word after a number or an address.
    private static bool MayBelong(ReadOnlySpan<byte> word, byte valueStart) =>
        valueStart is >= (byte)'0' and <= (byte)'9'
            ? word[0] is >= (byte)'0' and <= (byte)'9'
            : word[^1] is >= (byte)'a' or (>= (byte)'0' and <= (byte)'9');

    /// <param name="Key">A key as a line has it.</param>
    /// <param name="Slot">Its slot, or -1.</param>
    /// <param name="Asked">The name by which it was asked for, if that is spelled differently.</param>
    private readonly record struct KnownKey(byte[]? Key, int Slot, byte[]? Asked);
}
