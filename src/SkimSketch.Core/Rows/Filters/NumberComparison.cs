using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>Compares numbers by value, with every digit. The constants are in the normal form of a numeric key.</summary>
internal sealed record NumberComparison(string Field, Order Accepted, IReadOnlyList<string> Constants)
    : Comparison(Field, Accepted, Constants)
{
    // Different decimals of this many digits are different doubles, in the same order.
    private const int SafeDigits = 15;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    public override string Explain(string text, FilterStep step) =>
        $"no number. {new NumberText(step.Culture).Advice(Encoding.UTF8.GetBytes(text))}";

    protected override string SpellConstant(string constant) => constant;

    protected override Judge NewJudge(FilterStep step) => new Reader(this, step).Judge;

    // Both are normal: no plus sign, no exponent, no needless zero.
    private static int Compare(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        bool isNegative = a[0] == '-';
        if (isNegative != (b[0] == '-'))
        {
            return isNegative ? -1 : 1;
        }

        int longer = WholeLength(a) - WholeLength(b);
        int sign = longer != 0 ? longer : a.SequenceCompareTo(b);
        return isNegative ? -sign : sign;

        static int WholeLength(ReadOnlySpan<byte> number) => number.IndexOf((byte)'.') is var point and >= 0 ? point : number.Length;
    }

    // The quotient of two exact doubles is rounded correctly, so this is the nearest double to the text.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadShort(ReadOnlySpan<byte> text, bool allowsPoint, out double number)
    {
        number = 0;
        bool isNegative = text.Length > 1 && text[0] == '-';
        text = isNegative ? text.Slice(1) : text;
        if (text.Length is 0 or > SafeDigits)
        {
            return false;
        }

        long digits = 0;
        int decimals = 0;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (10 * digits) + digit;
            }
            else if (text[i] == '.' && allowsPoint && decimals == 0 && i < text.Length - 1)
            {
                decimals = text.Length - 1 - i;
            }
            else
            {
                return false;
            }
        }

        number = isNegative ? -digits : digits;
        number = decimals == 0 ? number : number / PowersOfTen[decimals];
        return true;
    }

    private sealed class Reader
    {
        private readonly NumberComparison _test;
        private readonly FilterStep _step;
        private readonly NumberText _numbers;
        private readonly ByteBuffer _normal = new();
        private readonly byte[][] _constants;
        private readonly bool _allowsPoint;

        // Null if a constant has too many digits.
        private readonly double[]? _shortConstants;

        public Reader(NumberComparison test, FilterStep step)
        {
            _test = test;
            _step = step;
            _numbers = new NumberText(step.Culture);
            _allowsPoint = step.Culture is null or { NumberFormat.NumberDecimalSeparator: "." };
            _constants = [.. test.Constants.Select(Encoding.UTF8.GetBytes)];
            Array.Sort(_constants, (a, b) => Compare(a, b));
            double[] values = new double[_constants.Length];
            bool areShort = Enumerable.Range(0, values.Length).All(i => TryReadShort(_constants[i], true, out values[i]));
            _shortConstants = areShort ? values : null;
        }

        [MethodImpl(Hot.Loop)]
        public Verdict Judge(in Cell cell, int _)
        {
            ReadOnlySpan<byte> text = _step.Batch.TextOf(cell);
            bool mayBeShort = _shortConstants is not null && (!_step.HasNullValues || _step.TryGetText(cell, out text));
            return mayBeShort && TryReadShort(text, _allowsPoint, out double number)
                ? _test.VerdictOf(Locate(number, _shortConstants!))
                : JudgeWithCare(cell);
        }

        private Verdict JudgeWithCare(in Cell cell)
        {
            if (!_step.TryGetText(cell, out ReadOnlySpan<byte> text, out Verdict otherwise))
            {
                return otherwise;
            }

            _normal.Clear();
            return (cell.Kind == CellKind.Typed ? NumberText.Invariant : _numbers).TryNormalize(text, _normal)
                ? _test.VerdictOf(Locate(_normal.Span, _constants, Compare))
                : Verdict.Unparsed;
        }
    }
}
