using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// Packs a run of numbers into bits. Under a code of order j, a number below 2^j has the prefix 1 and j digits; one of j + z
/// bits has a prefix of z zeros and a 1, and its digits without the leading one. That is within a few percent of a Rice code
/// for the gaps between cells, and unlike that stays short for a rare large count.
/// <code>
/// order (1 byte), bytes of prefixes (2), all prefixes, all digits       bits are counted from the lowest of each byte
/// </code>
/// Prefixes and digits stand apart so that reading one number need not wait for the one before.
/// </summary>
/// <param name="Order">The order of the code.</param>
/// <param name="Bytes">The most bytes that the run takes.</param>
internal readonly record struct NumberRun(int Order, long Bytes)
{
    /// <summary>Whole words are read and written, which reach this far past a run's end.</summary>
    public const int Padding = sizeof(ulong);

    private const int HeaderBytes = 3;

    // What a word holds, wherever in a byte it starts.
    private const int WordBits = 56;

    /// <summary>The shortest code for these numbers.</summary>
    [MethodImpl(Hot.Loop)]
    public static NumberRun For(ReadOnlySpan<ulong> numbers)
    {
        Span<int> ofLength = stackalloc int[65];
        ofLength.Clear();
        foreach (ulong number in numbers)
        {
            ofLength[Bits.Length(number)]++;
        }

        long shorter = 0;
        long longerBits = 0;
        for (int length = 0; length < ofLength.Length; length++)
        {
            longerBits += (long)length * ofLength[length];
        }

        var best = new NumberRun(0, long.MaxValue);
        for (int order = 0; order < 64; order++)
        {
            shorter += ofLength[order];
            longerBits -= (long)order * ofLength[order];
            long bits = (shorter * (1 + order)) + (2 * longerBits) - ((numbers.Length - shorter) * order);
            long bytes = HeaderBytes + 2 + (bits / 8);
            best = bytes < best.Bytes ? new NumberRun(order, bytes) : best;
        }

        return best;
    }

    /// <summary>Returns the bytes read. Any bytes give some numbers, so a saved page needs no check.</summary>
    [MethodImpl(Hot.Loop)]
    public static int Read(ReadOnlySpan<byte> source, Span<ulong> numbers)
    {
        int last = source.Length - Padding;
        if (last < HeaderBytes)
        {
            numbers.Clear();
            return 0;
        }

        ref byte bytes = ref MemoryMarshal.GetReference(source);
        int order = source[0];
        int digitsAt = 8 * (HeaderBytes + BinaryPrimitives.ReadUInt16LittleEndian(source.Slice(1)));
        int next = 0;
        int prefixAt = 0;
        for (int wordAt = HeaderBytes; wordAt <= last && next < numbers.Length; wordAt += sizeof(ulong))
        {
            for (ulong word = Word(ref bytes, wordAt); word != 0 && (uint)next < (uint)numbers.Length; word &= word - 1)
            {
                int one = Bits.TrailingZeros(word);
                int zeros = one - prefixAt;
                int hasLead = zeros > 0 ? 1 : 0;
                int length = order + zeros - hasLead;
                ulong digits =
                    length <= WordBits && digitsAt >> 3 <= last
                        ? Word(ref bytes, digitsAt >> 3) >> (digitsAt & 7)
                        : BitByBit(source, digitsAt, length);
                numbers[next++] = (digits & ((1UL << length) - 1)) | ((ulong)hasLead << length);
                digitsAt += length;
                prefixAt = one + 1;
            }

            prefixAt -= 64;
        }

        numbers.Slice(next).Clear();
        return Math.Min((digitsAt + 7) / 8, last);
    }

    /// <summary>Returns the bytes written. The target needs room for <see cref="Padding"/> too.</summary>
    [MethodImpl(Hot.Loop)]
    public int Write(ReadOnlySpan<ulong> numbers, Span<byte> target)
    {
        int order = Order;
        var prefixes = new BitWriter(target.Slice(HeaderBytes));
        foreach (ulong number in numbers)
        {
            int zeros = Bits.Length(number >> order);
            if (zeros >= WordBits)
            {
                prefixes.Write(0, 32);
                zeros -= 32;
            }

            prefixes.Write(1UL << zeros, zeros + 1);
        }

        int prefixBytes = prefixes.Bytes;
        target[0] = (byte)order;
        BinaryPrimitives.WriteUInt16LittleEndian(target.Slice(1), (ushort)prefixBytes);
        var digits = new BitWriter(target.Slice(HeaderBytes + prefixBytes));
        foreach (ulong number in numbers)
        {
            int length = order + Bits.Length(number >> order >> 1);
            ulong rest = number & ((1UL << length) - 1);
            if (length > WordBits)
            {
                digits.Write((uint)rest, 32);
                rest >>= 32;
                length -= 32;
            }

            digits.Write(rest, length);
        }

        return HeaderBytes + prefixBytes + digits.Bytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ref byte bytes, int at)
    {
        ulong word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, at));
        return BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word);
    }

    private static ulong BitByBit(ReadOnlySpan<byte> source, int at, int length)
    {
        ulong value = 0;
        for (int bit = 0; bit < Math.Min(length, 64) && (at + bit) / 8 < source.Length; bit++)
        {
            value |= (ulong)((source[(at + bit) / 8] >> ((at + bit) % 8)) & 1) << bit;
        }

        return value;
    }

    private ref struct BitWriter(Span<byte> target)
    {
        private readonly Span<byte> _target = target;
        private ulong _word;
        private int _filled;
        private int _at;

        public readonly int Bytes => _at + ((_filled + 7) / 8);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ulong value, int length)
        {
            _word |= value << _filled;
            _filled += length;
            BinaryPrimitives.WriteUInt64LittleEndian(_target.Slice(_at, sizeof(ulong)), _word);
            _at += _filled >> 3;
            _word >>= _filled & ~7;
            _filled &= 7;
        }
    }
}
