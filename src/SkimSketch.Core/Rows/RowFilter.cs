using SkimSketch.Rows.Filters;

namespace SkimSketch.Rows;

/// <summary>A condition on rows. It never changes, and so serves any number of threads.</summary>
internal sealed class RowFilter
{
    private RowFilter(Condition condition, string text, IEnumerable<string> terms)
    {
        Condition = condition;
        Text = text;
        Terms = [.. terms];
    }

    public Condition Condition { get; }

    /// <summary>
    /// The filter in a fixed spelling, which sketches save. <see cref="Parse"/> reads it back, unless it is a script.
    /// </summary>
    public string Text { get; }

    /// <summary>Equal for filters that differ only in spelling. Saved positions hold a hash of these lines.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The fields that it reads.</summary>
    public IEnumerable<string> Fields => Condition.Tests.Select(test => test.Field);

    /// <summary>Reads <c>Status -ge 500</c>, or wildcards as <see cref="Text"/> spells them.</summary>
    /// <exception cref="SketchException">The text has a mistake.</exception>
    public static RowFilter Parse(string text)
    {
        var parser = new FilterParser(text);
        if (parser.IsAtWildcards)
        {
            return OfWildcards(parser.ReadWildcards());
        }

        Condition condition = parser.ReadCondition();
        return new RowFilter(condition, condition.Spell(name => name), [condition.Spell(name => name.ToUpperInvariant())]);
    }

    /// <summary>Keeps a row if each of some fields matches one of its wildcards.</summary>
    public static RowFilter OfWildcards(IEnumerable<WildcardEntry> entries)
    {
        WildcardEntry[] ordered = [.. entries.OrderBy(entry => entry.Term, StringComparer.Ordinal)];
        var condition = new Junction(needsAll: true, ordered);
        string text = $"@{{ {string.Join("; ", ordered.Select(entry => entry.Spell(name => name)))} }}";
        return new RowFilter(condition, text, ordered.Select(entry => entry.Term));
    }

    /// <summary>Keeps a row if a computed field, which is named after its script, is not empty.</summary>
    public static RowFilter OfComputed(string field) => new(new ComputedTest(field), field, [field]);

    public override string ToString() => Text;
}
