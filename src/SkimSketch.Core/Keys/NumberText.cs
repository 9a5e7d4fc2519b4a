using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SkimSketch.Keys;

/// <summary>
/// Reads decimal numbers digit by digit, so that long ids keep every digit. Stricter than the runtime's parser,
/// which takes a group separator anywhere and so reads <c>1,5</c> as 15.
/// </summary>
internal sealed class NumberText
{
    private const int LargestExponent = 400;
    private const int MostExactDigits = 15;

    private readonly byte[] _point;
    private readonly bool _hasPlainPoint;
    private readonly byte[][] _groupSeparators;
    private readonly CultureInfo? _culture;

    public NumberText(CultureInfo? culture)
    {
        _culture = culture;
        _point = Encoding.UTF8.GetBytes(culture?.NumberFormat.NumberDecimalSeparator ?? ".");
        _hasPlainPoint = _point is [(byte)'.'] && culture?.NumberFormat.NumberGroupSeparator != ".";
        string[] separators = culture?.NumberFormat.NumberGroupSeparator switch
        {
            null or "" => [],
            " " or "\u00A0" or "\u202F" => [" ", "\u00A0", "\u202F"],
            "'" or "\u2019" => ["'", "\u2019"],
            var separator => [separator],
        };
        _groupSeparators = [.. separators.Select(Encoding.UTF8.GetBytes)];
    }

    /// <summary>A decimal point and no group separators.</summary>
    public static NumberText Invariant { get; } = new(null);

    /// <summary>Appends the number without exponent, plus sign, or leading and trailing zeros.</summary>
    public bool TryNormalize(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        bool negative = TakeSign(ref text);
        int start = target.Length;
        bool wellGrouped = TakeWholePart(ref text, target);
        int point = target.Length - start;
        if (Take(ref text, _point))
        {
            TakeDigits(ref text, target);
        }

        if (!wellGrouped || target.Length == start || !TakeExponent(ref text, out int exponent) || !text.IsEmpty)
        {
            target.Length = start;
            return false;
        }

        Rewrite(target, start, point + exponent, negative);
        return true;
    }

    /// <summary>
    /// What <see cref="TryNormalize"/> gives, if that is a part of the text as it stands, as 7.5 is of 007.50; else nothing.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<byte> NormalPartOf(ReadOnlySpan<byte> text)
    {
        int first = text[0] == '-' ? 1 : 0;
        int point = SkipDigits(text, first);
        int end = point < text.Length && text[point] == '.' && _hasPlainPoint ? SkipDigits(text, point + 1) : point;
        if (point == first || end < text.Length)
        {
            return default;
        }

        while (end > point && text[end - 1] is (byte)'0' or (byte)'.')
        {
            end--;
        }

        int start = first;
        while (start < point - 1 && text[start] == '0')
        {
            start++;
        }

        if (first == 0 || (end - start == 1 && text[start] == '0'))
        {
            return text.Slice(start, end - start);
        }

        return start == first ? text.Slice(0, end) : default;
    }

    /// <summary>
    /// Reads a number of up to 15 digits with no exponent or groups; false for any other text. Its digits and its power of ten
    /// are both exact as doubles, so their quotient is the nearest double, as from any parser.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParsePlain(byte[] bytes, int start, int length, out double number)
    {
        // Up to eight digits are read as one word (after Lemire), which spares a loop whose length cannot be predicted.
        if ((uint)(length - 1) < sizeof(ulong) && start <= bytes.Length - sizeof(ulong))
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(bytes, start, sizeof(ulong)));
            ulong digits = (word ^ 0x3030303030303030) << (64 - (8 * length));
            if ((((digits + 0x7676767676767676) | digits) & 0x8080808080808080) == 0)
            {
                digits = ((digits * ((10 << 8) + 1)) >> 8) & 0x00FF00FF00FF00FF;
                digits = ((digits * ((100 << 16) + 1)) >> 16) & 0x0000FFFF0000FFFF;
                number = (long)((digits * ((10_000UL << 32) + 1)) >> 32);
                return true;
            }
        }

        number = ParseDecimal(new ReadOnlySpan<byte>(bytes, start, length));
        return !double.IsNaN(number);
    }

    public bool TryParse(ReadOnlySpan<byte> text, ByteBuffer scratch, out long number)
    {
        if (Utf8Parser.TryParse(text, out number, out int used) && used == text.Length)
        {
            return true;
        }

        scratch.Clear();
        return TryNormalize(text, scratch) && Utf8Parser.TryParse(scratch.Span, out number, out used) && used == scratch.Length;
    }

    public bool TryParse(ReadOnlySpan<byte> text, ByteBuffer scratch, out double number)
    {
        number = 0;
        scratch.Clear();
        if (!TryNormalize(text, scratch))
        {
            return false;
        }

#if NET
        return Utf8Parser.TryParse(scratch.Span, out number, out _) && Numbers.IsFinite(number);
#else
        return double.TryParse(scratch.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && Numbers.IsFinite(number);
#endif
    }

    /// <summary>What to do about a text that did not parse.</summary>
    public string Advice(ReadOnlySpan<byte> text) =>
        _culture is not null
            ? $"It was read as culture '{_culture.Name}' writes numbers; check -Culture, or name it in -NullValue."
        : text.IndexOf((byte)',') >= 0
            ? "A comma can be a decimal or a thousands separator: say which with -Culture, such as de-DE or en-US."
        : "Correct the row, or name the text in -NullValue if it stands for nothing.";

    private static bool Take(ref ReadOnlySpan<byte> text, ReadOnlySpan<byte> prefix)
    {
        bool found = text.StartsWith(prefix);
        text = found ? text.Slice(prefix.Length) : text;
        return found;
    }

    private static bool TakeSign(ref ReadOnlySpan<byte> text) =>
        !Take(ref text, "+"u8) && (Take(ref text, "-"u8) || Take(ref text, "\u2212"u8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipDigits(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (uint)(text[at] - '0') <= 9)
        {
            at++;
        }

        return at;
    }

    private static int TakeDigits(ref ReadOnlySpan<byte> text, ByteBuffer target)
    {
        int count = SkipDigits(text, 0);
        target.Append(text.Slice(0, count));
        text = text.Slice(count);
        return count;
    }

    private static bool TakeExponent(ref ReadOnlySpan<byte> text, out int exponent)
    {
        exponent = 0;
        if (text.IsEmpty || (text[0] | 0x20) != 'e')
        {
            return true;
        }

        bool parsed = Utf8Parser.TryParse(text.Slice(1), out exponent, out int used);
        text = text.Slice(1 + used);
        return parsed && exponent is >= -LargestExponent and <= LargestExponent;
    }

    // The digits stand at the end of the target, with the decimal point after the first `point` of them.
    private static void Rewrite(ByteBuffer target, int start, int point, bool negative)
    {
        int first = start,
            end = target.Length;
        for (; first < end && target.Bytes[first] == '0'; first++)
        {
            point--;
        }

        int count = end - first;
        while (count > 0 && target.Bytes[first + count - 1] == '0')
        {
            count--;
        }

        point = count == 0 ? 0 : point;
        target.Append(negative && count > 0 ? "-"u8 : default);
        for (int place = Math.Min(point - 1, 0); place < Math.Max(point, count); place++)
        {
            target.Append(place == point ? "."u8 : default);
            target.Append(place >= 0 && place < count ? target.Bytes[first + place] : (byte)'0');
        }

        target.Span.Slice(end).CopyTo(target.Bytes.AsSpan(start));
        target.Length -= end - start;
    }

    // NaN for a text that is not plain.
    [MethodImpl(Hot.Loop)]
    private double ParseDecimal(ReadOnlySpan<byte> text)
    {
        int first = !text.IsEmpty && text[0] == '-' ? 1 : 0;
        long digits = 0;
        long scale = 0;
        for (int at = first; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                digits = (10 * digits) + digit;
                scale *= 10;
            }
            else if (text[at] == '.' && scale == 0 && _hasPlainPoint)
            {
                scale = 1;
            }
            else
            {
                return double.NaN;
            }
        }

        int count = text.Length - first - (scale == 0 ? 0 : 1);
        return count is > 0 and <= MostExactDigits ? (first == 0 ? digits : -digits) / (double)Math.Max(scale, 1) : double.NaN;
    }

    private bool TakeWholePart(ref ReadOnlySpan<byte> text, ByteBuffer target)
    {
        bool leadingZero = !text.IsEmpty && text[0] == '0';
        int group = TakeDigits(ref text, target);
        if (!TakeGroupSeparator(ref text))
        {
            return true;
        }

        // Inner groups have two digits in India and three elsewhere; the last always has three.
        bool valid = group is >= 1 and <= 3 && !leadingZero;
        while (true)
        {
            group = TakeDigits(ref text, target);
            if (!TakeGroupSeparator(ref text))
            {
                return valid && group == 3;
            }

            valid &= group == 3 || group == _culture!.NumberFormat.NumberGroupSizes.LastOrDefault();
        }
    }

    private bool TakeGroupSeparator(ref ReadOnlySpan<byte> text)
    {
        foreach (byte[] separator in _groupSeparators)
        {
            if (Take(ref text, separator))
            {
                return true;
            }
        }

        return false;
    }
}
