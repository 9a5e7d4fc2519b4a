using System.Buffers.Binary;
using SkimSketch.Keys;

namespace SkimSketch.Storage;

/// <summary>
/// Reads the primitives of the sketch format. Nothing that it returns is trusted beyond the limit that it is given.
/// </summary>
internal sealed class ByteReader(byte[] bytes, int position, int end, int version)
{
    /// <summary>The format version of the file that is being read.</summary>
    public int Version => version;

    public int Remaining => end - position;

    public static void Require(bool condition, string what)
    {
        if (!condition)
        {
            throw new SketchException(
                SketchError.DamagedSketchFile,
                $"The sketch file is damaged: it has an impossible {what}. Restore it from a backup, or make it again."
            );
        }
    }

    public ReadOnlySpan<byte> Take(int count)
    {
        Require(count <= Remaining, "length");
        position += count;
        return bytes.AsSpan(position - count, count);
    }

    public bool Flag() => Count(1, "flag") == 1;

    public long Count(long most = long.MaxValue, string what = "count")
    {
        ulong value = Varint();
        Require(most >= 0 && value <= (ulong)most, what);
        return (long)value;
    }

    /// <summary>The number of items that follow, which the rest of the file must have room for.</summary>
    public int Length(int leastBytesEach) => (int)Count(Remaining / leastBytesEach, "length");

    public long Signed()
    {
        ulong value = Varint();
        Require(value != ulong.MaxValue, "number");
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    public uint Fixed32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)));

    public ulong Fixed64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(sizeof(ulong)));

    public double Real(double most = 1e130)
    {
        double value = BitConverter.Int64BitsToDouble((long)Fixed64());
        Require(Math.Abs(value) <= most, "value");
        return value;
    }

    public string Text() => Utf8Text.Decode(Take(Length(1)));

    public T[] List<T>(int leastBytesEach, Func<T> read) => [.. Enumerable.Range(0, Length(leastBytesEach)).Select(_ => read())];

    /// <summary>Reads what <see cref="ByteWriter.Runs"/> wrote, into a cleared array or, for a dry run, into none.</summary>
    public void Runs<T>(T[]? values, int length, Func<T> read)
    {
        for (int i = 0; i < length;)
        {
            int start = i;
            i += (int)Count(length - i, "run");
            for (int stop = i + (int)Count(length - i, "run"); i < stop; i++)
            {
                T value = read();
                values?[i] = value;
            }

            Require(i > start, "run");
        }
    }

    public ByteReader Fork() => new(bytes, position, end, version);

    private ulong Varint()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            Require(shift < 64 && position < end, "number");
            byte part = bytes[position++];
            value |= (ulong)(part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value;
            }
        }
    }
}
