using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Rows.Filters;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>Watches the filter of one scan for signs that it does not say what was meant.</summary>
internal sealed class FilterLog
{
    // A value of each of the filter's columns, for as long as no row has been kept.
    private readonly Dictionary<string, string> _samples = new(StringComparer.OrdinalIgnoreCase);
    private string? _firstUnparsed;
    private long _unparsed;
    private long _dropped;

    /// <summary>Whether keeping no row is no surprise: some were kept, or these are only the newest rows of a file.</summary>
    public bool MayKeepNothing { get; set; }

    public void Add(FilterStep step, Func<int, string> placeOf)
    {
        if (step.Unparsed > 0 && _firstUnparsed is null)
        {
            (int position, string reason) = step.FirstUnparsed;
            _firstUnparsed = $"{placeOf(position)}: {reason}";
        }

        _unparsed += step.Unparsed;
        _dropped += step.Dropped;
        MayKeepNothing |= step.Dropped < step.Batch.Count;
        foreach (string field in MayKeepNothing ? [] : ColumnsOf(step.Filter).Where(name => !_samples.ContainsKey(name)))
        {
            TakeSample(step, field);
        }
    }

    public IEnumerable<string> Warnings(RowFilter filter)
    {
        FieldTest[] tests = [.. filter.Condition.Tests];
        foreach (string caution in tests.Select(test => test.Caution).OfType<string>())
        {
            yield return caution;
        }

        if (_unparsed > 0)
        {
            yield return $"The filter left out {Display.Number(_unparsed)} row(s) with a value that it could not compare. "
                + $"The first: {_firstUnparsed}";
        }

        if (!MayKeepNothing && _dropped > 0)
        {
            IEnumerable<string> samples = ColumnsOf(filter)
                .Select(name =>
                    _samples.TryGetValue(name, out string? sample)
                        ? $"{Display.Quote(name)} has values such as {sample}."
                        : $"{Display.Quote(name)} is always empty."
                );
            IEnumerable<string> advice = tests.Select(test => test.AdviceOnNothing).OfType<string>().Take(1);
            string text = Display.Escape(Display.Cut(filter.Text, 200));
            string summary = $"The filter kept none of the {Display.Number(_dropped)} rows: {text}.";
            yield return string.Join(" ", [summary, .. samples, .. advice]);
        }
    }

    private static IEnumerable<string> ColumnsOf(RowFilter filter) =>
        filter.Condition is ComputedTest ? [] : filter.Fields.Distinct(StringComparer.OrdinalIgnoreCase);

    private void TakeSample(FilterStep step, string field)
    {
        foreach (Cell cell in step.Batch.CellsOf(step.Batch.Fields.Of(field)))
        {
            if (step.TryGetText(cell, out ReadOnlySpan<byte> text))
            {
                _samples[field] = cell.Kind == CellKind.Fault ? "a record" : Utf8Text.Quote(text);
                return;
            }
        }
    }
}
