using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SkimSketch.Rows.Filters;

/// <summary>The outcomes of a comparison that count as true.</summary>
[Flags]
internal enum Order
{
    Less = 1,
    Equal = 2,
    Greater = 4,
}

/// <summary>Compares a field with a constant, or looks for it among several of one kind.</summary>
internal abstract record Comparison(string Field, Order Accepted, IReadOnlyList<string> Constants) : FieldTest(Field)
{
    private static readonly Regex DayAndMonthFirst = new(@"^[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}\b");

    public override string? Caution =>
        Accepted != Order.Equal && DayAndMonthFirst.IsMatch(Constants[0])
            ? $"The filter compares {Display.Quote(Field)} with {Display.Quote(Constants[0])} as text, letter by letter. "
                + "To compare dates, write it as ISO 8601: '2026-03-04'."
            : null;

    public sealed override string Spell(Func<string, string> respell)
    {
        // Of an array, "no element is less" is not "some element is at least", so a negated order stays negated.
        string prefix = IsNegated && Accepted != Order.Equal ? "-not " : "";
        string name = Accepted switch
        {
            Order.Less => "-lt",
            Order.Less | Order.Equal => "-le",
            Order.Greater => "-gt",
            Order.Greater | Order.Equal => "-ge",
            _ when IsNegated => Constants.Count > 1 ? "-notin" : "-ne",
            _ => Constants.Count > 1 ? "-in" : "-eq",
        };
        string constants = string.Join(", ", Constants.Select(constant => SpellConstant(respell(constant))));
        return $"{prefix}{FilterTokens.SpellName(respell(Field))} {name} {constants}";
    }

    protected virtual string SpellConstant(string constant) => FilterTokens.Quote(constant);

    /// <param name="sign">Negative, zero or positive, as the value is less than the constant, equal or greater.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Verdict VerdictOf(int sign)
    {
        // Without a branch, since the outcome is as hard to predict as the data.
        int bit = (sign >= 0 ? 1 : 0) + (sign > 0 ? 1 : 0);
        return (Verdict)((int)Verdict.True * (((int)Accepted >> bit) & 1));
    }

    /// <summary>Zero if the value is among the sorted constants; else, for a single constant, the side that it is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static int Locate(double value, double[] sorted) =>
        sorted.Length == 1
            ? (value > sorted[0] ? 1 : 0) - (value < sorted[0] ? 1 : 0)
            : Math.Min(0, sorted.AsSpan().BinarySearch(value));

    /// <inheritdoc cref="Locate(double, double[])"/>
    protected static int Locate(long value, long[] sorted) =>
        sorted.Length == 1 ? value.CompareTo(sorted[0]) : Math.Min(0, sorted.AsSpan().BinarySearch(value));

    /// <inheritdoc cref="Locate(double, double[])"/>
    protected static int Locate(ReadOnlySpan<byte> value, byte[][] sorted, TextOrder compare)
    {
        int low = 0;
        int high = sorted.Length;
        int sign = 1;
        while (low < high && sign != 0)
        {
            int middle = (low + high) / 2;
            sign = compare(value, sorted[middle]);
            low = sign > 0 ? middle + 1 : low;
            high = sign < 0 ? middle : high;
        }

        return sign;
    }

    protected delegate int TextOrder(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b);
}
