using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>
/// How the amounts of a column are written, in one batch or added up over many. Each amount may have been read without fault,
/// and their sum still be wrong: 1.200 may be twelve hundred, and dollars do not add to euros.
/// </summary>
internal sealed class AmountStyle
{
    private Signs _signs;
    private (string Text, int Position, string? Place)? _example;
    private string? _currency;
    private string? _otherCurrency;

    [Flags]
    private enum Signs
    {
        /// <summary>An amount that no writer who groups thousands with dots would write, such as 0.5 or 1200.</summary>
        DotIsPoint = 1,

        /// <summary>Files have semicolons where the comma is the decimal mark, and money seldom has three decimals.</summary>
        DotMayGroup = 2,

        /// <summary>A whole number. A writer who leaves out the decimals of 25 would not write 1.200 for 1.2.</summary>
        Whole = 4,

        /// <summary>An amount such as 1.200.</summary>
        EndsInZero = 8,
    }

    public void Clear()
    {
        ForgetDots();
        _currency = null;
        _otherCurrency = null;
    }

    /// <summary>Each file has its own way with dots, while the currencies of all go into one sum.</summary>
    public void ForgetDots()
    {
        _signs = 0;
        _example = null;
    }

    public void NoteCurrency(string? currency)
    {
        if (currency is { Length: > 0 })
        {
            _currency ??= currency;
            _otherCurrency ??= currency == _currency ? null : currency;
        }
    }

    /// <summary>Looks at the amounts that were read without a culture, until one shows that a dot is a decimal point.</summary>
    [MethodImpl(Hot.Loop)]
    public void NoteDots(RowBatch batch, int slot, ReadOnlySpan<int> rows)
    {
        ReadOnlySpan<Cell> cells = batch.CellsOf(slot);
        for (int i = 0; i < rows.Length && (_signs & Signs.DotIsPoint) == 0; i++)
        {
            Cell cell = cells[rows[i]];
            if (cell.Kind == CellKind.Typed || cell.Length == 0)
            {
                continue;
            }

            ReadOnlySpan<byte> text = batch.TextOf(cell);
            (int start, int end) = MoneyText.DigitsOf(text);
            ReadOnlySpan<byte> digits = text.Slice(start, end - start);
            if (digits is [>= (byte)'1', .., (byte)'.', _, _, var last] && digits.Length <= "123.456".Length)
            {
                _example ??= (Utf8Text.Decode(Utf8Text.Trim(text)), batch.PositionOf(rows[i]), null);
                _signs |= last == '0' ? Signs.EndsInZero : 0;
                _signs |= _currency is not null || IsBesideSemicolon(batch, cell) ? Signs.DotMayGroup : 0;
            }
            else if (digits.Length > 3 || digits.IndexOf((byte)'.') >= 0)
            {
                _signs |= Signs.DotIsPoint;
            }
            else
            {
                _signs |= digits is [] or [(byte)'0'] ? 0 : Signs.Whole;
            }
        }
    }

    /// <summary>Adds the style of a batch.</summary>
    public void Add(AmountStyle batch, Func<int, string> placeOf)
    {
        _signs |= batch._signs;
        if (_example is null && batch._example is { } example)
        {
            _example = example with { Place = placeOf(example.Position) };
        }

        NoteCurrency(batch._currency);
        NoteCurrency(batch._otherCurrency);
    }

    /// <summary>For a style that batches were added to.</summary>
    public IEnumerable<string> Warnings(string column)
    {
        bool mayGroup = _signs.HasFlag(Signs.DotMayGroup) || _signs.HasFlag(Signs.Whole | Signs.EndsInZero);
        if (_example is { } example && mayGroup && !_signs.HasFlag(Signs.DotIsPoint))
        {
            yield return $"{example.Place}: {Display.Quote(column)} is {Display.Quote(example.Text)}. The dot was read as a "
                + "decimal point, but may part thousands. Say which with -Culture, "
                + "such as de-DE for thousands or en-US for a point.";
        }

        if (_otherCurrency is not null)
        {
            yield return $"{Display.Quote(column)} has amounts in {Display.Quote(_currency!)} and in "
                + $"{Display.Quote(_otherCurrency)}, which were added up as they stand. Keep one currency with -Where.";
        }
    }

    private static bool IsBesideSemicolon(RowBatch batch, Cell cell)
    {
        if (cell.Kind != CellKind.InSource)
        {
            return false;
        }

        int quotes = cell.Start > 0 && batch.Source[cell.Start - 1] == '"' ? 1 : 0;
        return batch.Source.ElementAtOrDefault(cell.Start - 1 - quotes) == ';'
            || batch.Source.ElementAtOrDefault(cell.Start + cell.Length + quotes) == ';';
    }
}
