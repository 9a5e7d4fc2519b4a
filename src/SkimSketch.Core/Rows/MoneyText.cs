using System.Globalization;
using SkimSketch.Keys;

namespace SkimSketch.Rows;

/// <summary>Reads amounts as accounts show them: <c>$1,200.00</c>, <c>(200.00)</c>, <c>200-</c>, <c>1.200,50 EUR</c>.</summary>
internal sealed class MoneyText(CultureInfo? culture)
{
    private const int Longest = 64;

    // Only known codes are taken, as any three letters could be a unit that scales the number.
    private static readonly HashSet<string> Codes =
    [
        .. ("USD EUR GBP JPY CHF CAD AUD NZD CNY HKD SGD INR KRW TWD THB IDR MYR PHP VND SEK NOK DKK ISK PLN CZK HUF RON BGN "
            + "RUB UAH TRY ILS AED SAR EGP ZAR NGN KES BRL MXN ARS CLP COP PEN "
            + "kr kr. Fr. z\u0142 K\u010D Ft lei Rs Rs. Rp RM").Split(' '),
    ];

    private readonly NumberText _plain = new(culture);
    private readonly NumberText _money = new(WithSeparatorsOfMoney(culture));
    private readonly ByteBuffer _scratch = new();
    private readonly ByteBuffer _lastMark = new();
    private string? _lastCurrency = "";

    /// <summary>From the first digit, or a point before it, to the last digit.</summary>
    public static (int Start, int End) DigitsOf(ReadOnlySpan<byte> text)
    {
        int start = 0;
        while (start < text.Length && !IsDigit(text[start]))
        {
            start++;
        }

        int end = text.Length;
        while (end > start && !IsDigit(text[end - 1]))
        {
            end--;
        }

        // The dot of "kr.5" belongs to the currency.
        bool startsAtPoint = start > 0 && text[start - 1] is (byte)'.' or (byte)',' && !(start > 1 && IsLetter(text[start - 2]));
        return (startsAtPoint && start < end ? start - 1 : start, end);
    }

    /// <param name="text">Without blanks around it.</param>
    /// <param name="value">The amount.</param>
    /// <param name="currency">Its sign or code, or nothing.</param>
    public bool TryParse(ReadOnlySpan<byte> text, out double value, out string currency)
    {
        value = 0;
        currency = "";
        if (text.Length > Longest)
        {
            return false;
        }

        (int start, int end) = DigitsOf(text);
        Marks marks = default;
        ReadOnlySpan<byte> before = marks.TakeFrom(text.Slice(0, start), "("u8);
        ReadOnlySpan<byte> after = marks.TakeFrom(text.Slice(end), ")"u8);
        if ((!before.IsEmpty && !after.IsEmpty) || CurrencyOf(before.IsEmpty ? after : before) is not { } found)
        {
            return false;
        }

        currency = found;
        bool isBracketed = marks.Brackets == 2 && text.IndexOf((byte)'(') >= 0 && text.IndexOf((byte)')') >= 0;
        if (marks.Minuses + marks.Pluses + (isBracketed ? 1 : 2 * marks.Brackets) > 1)
        {
            return false;
        }

        // A spreadsheet's accounting format shows zero as "$ -".
        if (start == end)
        {
            return currency.Length > 0 && marks.Minuses == 1;
        }

        ReadOnlySpan<byte> digits = text.Slice(start, end - start);
        bool isRead = _plain.TryParse(digits, _scratch, out value) || _money.TryParse(digits, _scratch, out value);
        value = isBracketed || marks.Minuses == 1 ? -value : value;
        return isRead;
    }

    private static bool IsDigit(byte code) => (uint)(code - '0') <= 9;

    private static bool IsLetter(byte code) => (uint)((code | 0x20) - 'a') < 26;

    // Austria, for one, groups the digits of money in its own way.
    private static CultureInfo? WithSeparatorsOfMoney(CultureInfo? culture)
    {
        var copy = (CultureInfo?)culture?.Clone();
        if (copy?.NumberFormat is { } format)
        {
            format.NumberDecimalSeparator = format.CurrencyDecimalSeparator;
            format.NumberGroupSeparator = format.CurrencyGroupSeparator;
        }

        return copy;
    }

    // Such as $, R$ or US$. A cent is a hundredth, so it is none.
    private static bool IsSign(string mark) =>
        char.GetUnicodeCategory(mark[^1]) == UnicodeCategory.CurrencySymbol
        && mark[^1] != '\u00A2'
        && mark.Length <= 4
        && mark.Take(mark.Length - 1).All(char.IsUpper);

    // Null for any other text. A column mostly has one, so the last is remembered.
    private string? CurrencyOf(ReadOnlySpan<byte> text)
    {
        if (!text.SequenceEqual(_lastMark.Span))
        {
            string mark = Utf8Text.Decode(text);
            bool isCurrency =
                mark.Length == 0 || IsSign(mark) || Codes.Contains(mark) || mark == culture?.NumberFormat.CurrencySymbol;
            _lastCurrency = isCurrency ? mark : null;
            _lastMark.Clear();
            _lastMark.Append(text);
        }

        return _lastCurrency;
    }

    /// <summary>Counts the signs that stand around a number.</summary>
    private struct Marks
    {
        public int Minuses { get; private set; }

        public int Pluses { get; private set; }

        public int Brackets { get; private set; }

        /// <summary>Returns what is left when signs and blanks are taken from both ends.</summary>
        public ReadOnlySpan<byte> TakeFrom(ReadOnlySpan<byte> text, ReadOnlySpan<byte> bracket)
        {
            int length;
            do
            {
                text = Utf8Text.Trim(text);
                length = text.Length;
                Minuses += Take(ref text, "-"u8) + Take(ref text, "\u2212"u8);
                Pluses += Take(ref text, "+"u8);
                Brackets += Take(ref text, bracket);
            } while (text.Length < length);
            return text;
        }

        private static int Take(ref ReadOnlySpan<byte> text, scoped ReadOnlySpan<byte> mark)
        {
            int start = text.StartsWith(mark) ? mark.Length : 0;
            if (start == 0 && !text.EndsWith(mark))
            {
                return 0;
            }

            text = text.Slice(start, text.Length - mark.Length);
            return 1;
        }
    }
}
