using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>Compares numbers by value, with every digit. The constants are in the normal form of a numeric key.</summary>
internal sealed record NumberComparison(string Field, Order Accepted, IReadOnlyList<string> Constants)
    : Comparison(Field, Accepted, Constants)
{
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

        static int WholeLength(ReadOnlySpan<byte> number) =>
            number.IndexOf((byte)'.') is var point and >= 0 ? point : number.Length;
    }

    private sealed class Reader
    {
        private readonly NumberComparison _test;
        private readonly FilterStep _step;
        private readonly NumberText _numbers;
        private readonly ByteBuffer _normal = new();
        private readonly byte[][] _constants;

        // Different decimals of up to 15 digits are different doubles, in the same order. Null if a constant has more.
        private readonly double[]? _shortConstants;

        public Reader(NumberComparison test, FilterStep step)
        {
            _test = test;
            _step = step;
            _numbers = new NumberText(step.Culture);
            _constants = [.. test.Constants.Select(Encoding.UTF8.GetBytes)];
            Array.Sort(_constants, (a, b) => Compare(a, b));
            double[] values = new double[_constants.Length];
            bool areShort = Enumerable
                .Range(0, values.Length)
                .All(i => NumberText.Invariant.TryParsePlain(_constants[i], 0, _constants[i].Length, out values[i]));
            _shortConstants = areShort ? values : null;
        }

        [MethodImpl(Hot.Loop)]
        public Verdict Judge(in Cell cell, int _)
        {
            bool mayBeShort =
                _shortConstants is not null && (!_step.HasNullValues || _step.TryGetText(cell, out ReadOnlySpan<byte> _));
            return mayBeShort && _numbers.TryParsePlain(_step.Batch.BytesOf(cell), cell.Start, cell.Length, out double number)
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
