using System.Buffers.Binary;
using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Storage;

/// <summary>Writes the primitives of the sketch format; <see cref="ByteReader"/> reads them.</summary>
internal sealed class ByteWriter
{
    public ByteBuffer Buffer { get; } = new(1024);

    public void Flag(bool value) => Buffer.Append((byte)(value ? 1 : 0));

    public void Count(long value)
    {
        ulong rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
        {
            Buffer.Append((byte)(rest | 0x80));
        }

        Buffer.Append((byte)rest);
    }

    public void Signed(long value) => Count((value << 1) ^ (value >> 63));

    public void Fixed32(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(Buffer.Reserve(sizeof(uint)), value);
        Buffer.Length += sizeof(uint);
    }

    public void Fixed64(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(Buffer.Reserve(sizeof(ulong)), value);
        Buffer.Length += sizeof(ulong);
    }

    public void Real(double value) => Fixed64((ulong)BitConverter.DoubleToInt64Bits(value));

    public void Text(string value)
    {
        Count(Encoding.UTF8.GetByteCount(value));
        Buffer.Append(value);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Count(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>Counters, as runs of zeros and of numbers: a sketch of few rows is mostly zeros.</summary>
    public void Runs<T>(T[] values, Func<T, bool> isZero, Action<T> write)
    {
        for (int i = 0; i < values.Length;)
        {
            int start = i;
            for (; i < values.Length && isZero(values[i]); i++) { }

            Count(i - start);
            for (start = i; i < values.Length && !(isZero(values[i]) && (i + 1 == values.Length || isZero(values[i + 1]))); i++)
            { }

            Count(i - start);
            for (; start < i; start++)
            {
                write(values[start]);
            }
        }
    }
}
