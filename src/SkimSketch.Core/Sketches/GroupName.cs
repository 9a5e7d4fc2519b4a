using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Sketches;

/// <summary>One group of rows. Its parts are compared as text keys are, but an empty one is a value like any other.</summary>
internal sealed class GroupName
{
    private readonly (int Rank, double Number, string Text)[] _order;

    public GroupName(Grouping by, IReadOnlyList<string> parts, bool caseSensitive)
    {
        By = by;
        Parts = parts;
        var normalizer = new TextNormalizer(caseSensitive);
        var buffer = new ByteBuffer();
        _order = new (int, double, string)[parts.Count];
        for (int i = 0; i < parts.Count; i++)
        {
            byte[] text = Encoding.UTF8.GetBytes(parts[i]);
            bool isNumber = NumberText.Invariant.TryParse(text, buffer, out double number);
            buffer.Clear();
            normalizer.Append(text, buffer);
            _order[i] = (text.Length == 0 ? 0 : isNumber ? 1 : 2, isNumber ? number : 0, buffer.ToString());
        }

        Value = string.Concat(_order.Select(part => FormattableString.Invariant($"{part.Text.Length}:{part.Text}")));
        Identity = $"{by.Text.ToUpperInvariant()}\n{Value}";
    }

    /// <summary>Part by part: empty first, then numbers by value, then text. Buckets thus come in the order of time.</summary>
    public static IComparer<GroupName> Order { get; } = Comparer<GroupName>.Create(Compare);

    public Grouping By { get; }

    /// <summary>As first seen.</summary>
    public IReadOnlyList<string> Parts { get; }

    /// <summary>Equal for groups with equal parts, whatever their columns are called.</summary>
    public string Value { get; }

    /// <summary>Equal for the same group of the same columns, on any machine.</summary>
    public string Identity { get; }

    public bool IsEmpty => Parts.All(part => part.Length == 0);

    /// <summary>The parts, separated by commas; nothing if all are empty.</summary>
    public override string ToString() => IsEmpty ? "" : string.Join(", ", Parts);

    private static int Compare(GroupName a, GroupName b)
    {
        int sign = string.Compare(a.By.Text, b.By.Text, StringComparison.OrdinalIgnoreCase);
        for (int i = 0; sign == 0 && i < Math.Min(a._order.Length, b._order.Length); i++)
        {
            sign = (a._order[i].Rank, a._order[i].Number).CompareTo((b._order[i].Rank, b._order[i].Number));
            sign = sign != 0 ? sign : string.CompareOrdinal(a._order[i].Text, b._order[i].Text);
        }

        return sign != 0 ? sign : a._order.Length - b._order.Length;
    }
}
