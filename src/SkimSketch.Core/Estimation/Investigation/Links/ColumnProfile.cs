using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>What the ranking needs to know of one column.</summary>
internal sealed class ColumnProfile
{
    private const int JudgedNames = 8;

    private ColumnProfile(SketchState state, SketchedTable table, bool hasPrefix, SmallIntegers integers)
    {
        State = state;
        Table = table;
        Name = new ColumnName(NameOf(state), table.Name, hasPrefix);
        Sample = KeySample.Of(state);
        Distinct = Math.Max(1, DistinctCount.Of(state) ?? 0);
        Integers = integers.RangeOf(Sample);
        string[] names = [.. state.Names?.Entries.Take(JudgedNames).Select(entry => entry.Name) ?? []];
        IsMeasurement = 2 * names.Count(IsDateOrFraction) > names.Length;
    }

    public SketchState State { get; }

    public SketchedTable Table { get; }

    public ColumnName Name { get; }

    public KeySample Sample { get; }

    public double Distinct { get; }

    /// <summary>Null unless the keys are small whole numbers.</summary>
    public IntegerRange? Integers { get; }

    /// <summary>Whether the keys are dates or fractions, which unrelated columns also share.</summary>
    public bool IsMeasurement { get; }

    /// <summary>Whether this is the column that most likely identifies its table's rows.</summary>
    public bool IsPrimary { get; private set; }

    public bool IsUnique => !Sample.HasRepeats;

    public double Uniqueness => IsUnique ? 1 : Math.Min(1, Distinct / Math.Max(1, State.Totals.Keyed.Count));

    public static string NameOf(SketchState state) => state.Property.Count > 0 ? state.Column : state.Label;

    public static List<ColumnProfile> Of(SketchedTable table, SmallIntegers integers, CancellationToken cancellation)
    {
        bool hasPrefix = ColumnName.SharePrefix(table.Columns.Select(NameOf));
        List<ColumnProfile> columns = [];
        foreach (SketchState state in table.Columns)
        {
            cancellation.ThrowIfCancellationRequested();
            columns.Add(new ColumnProfile(state, table, hasPrefix, integers));
        }

        // A few rows that stand twice do not make an export's key any less its key.
        List<ColumnProfile> unique = columns.FindAll(column => column.Uniqueness > 0.95 && column.State.Totals.Mass > 0);

        // A first column without a name, beside named ones, holds the row numbers that a data frame was saved with.
        ColumnProfile? first = columns.Take(2).FirstOrDefault(column => column.Name.IsKnown) ?? columns.FirstOrDefault();
        ColumnProfile? primary =
            unique.Find(column => column.Name.IsOwnKey)
            ?? unique.Find(column => column == first || (column.Name.IsKey && column.State.Totals.Nulls.Count == 0));
        primary?.IsPrimary = true;
        return columns;
    }

    private static bool IsDateOrFraction(string text) =>
        text.Length > 0
        && (char.IsDigit(text[0]) || text[0] == '-')
        && ((text.Count(c => c == '.') == 1 && !text.Any(char.IsLetter)) || DateText.TryNormalize(text, null, out _));
}
