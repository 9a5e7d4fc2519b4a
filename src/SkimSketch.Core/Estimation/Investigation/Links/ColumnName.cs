using System.Text.RegularExpressions;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>What a column's name says: <c>BillingAddressID</c> is a key, of a billing address.</summary>
internal sealed class ColumnName
{
    private const int ShortestWord = 3;

    private static readonly Regex Word = new(@"\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+");
    private static readonly Regex Numbered = new(
        @"^(?:(?:\p{L}|col|column|field|var|unnamed:)?[ _]?\d*|(?:row|index|idx|seq)[ _]?(?:id|no|num|number)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    // These three are matched against a name's words, in lower case and parted by blanks.
    private static readonly Regex Quantity = new(
        @"^(?:n|num|number of|count|total) | (?:count|cnt|qty|quantity|total)$|\b(?:sort|display|list|menu) ?order$"
    );
    private static readonly Regex PhrasePluralOrOrder = new(" |[^su]s$|order$");
    private static readonly Regex VerbAndPreposition = new("(?:ed|en|s) (?:by|to)$");

    private static readonly string[] KeyWords =
        ["uuid", "guid", "id", "key", "code", "number", "num", "nbr", "no", "nr", "cd", "ref", "pk", "fk", "sk"];

    // Endings that are safe to cut from a name written as one word, such as custkey.
    private static readonly string[] KeyEndings = ["uuid", "guid", "id", "key", "code", "number", "num", "no"];

    private static readonly string[] TableMarks = ["tbl", "dim", "dbo", "public"];

    private readonly string[] _subject;
    private readonly string[] _table;

    /// <param name="column">The column's name.</param>
    /// <param name="table">Its table's, if known.</param>
    /// <param name="hasPrefix">Whether all of the table's columns begin with one word, as in <c>o_custkey</c>.</param>
    public ColumnName(string column, string table, bool hasPrefix)
    {
        IsKnown = !Numbered.IsMatch(column);
        List<string> words = IsKnown ? [.. Words(column).Skip(hasPrefix ? 1 : 0)] : [];
        IsKey = CutKeyWord(words);
        string phrase = IsKey ? "" : string.Join(" ", words);
        IsQuantity = Quantity.IsMatch(phrase);
        IsRole = VerbAndPreposition.IsMatch(phrase);
        MayBeQuantity = PhrasePluralOrOrder.IsMatch(phrase);
        _subject = [.. words.Select(Singular)];
        _table = [.. Words(table).Where(word => !TableMarks.Contains(word) && !char.IsDigit(word[0])).Select(Singular)];
        Subject = string.Concat(_subject);
        Table = string.Concat(_table);
    }

    /// <summary>False for a name that only numbers the column, such as H3, or the rows, such as RowNumber.</summary>
    public bool IsKnown { get; }

    /// <summary>Whether the name calls the column an id, a code or the like.</summary>
    public bool IsKey { get; }

    /// <summary>Whether the name says outright that it counts or sorts, as <c>order_count</c> and <c>sort_order</c> do.</summary>
    public bool IsQuantity { get; }

    /// <summary>Whether it could name a count or a position, as <c>votes</c> and <c>team_rank</c> could.</summary>
    public bool MayBeQuantity { get; }

    /// <summary>Whether it names someone by what they did or were given, as <c>approved_by</c> does.</summary>
    public bool IsRole { get; }

    /// <summary>Whether it is called the key of its own table, as <c>id</c> is, or <c>OrderID</c> in Orders.</summary>
    public bool IsOwnKey => IsKey && (Subject.Length == 0 || Likeness(_subject, Subject, Table) == 1);

    private string Subject { get; }

    private string Table { get; }

    /// <summary>Whether the columns all begin with the same short word, which then says nothing about any of them.</summary>
    public static bool SharePrefix(IEnumerable<string> columns)
    {
        string[][] names = [.. columns.Select(Words)];
        return names.Length > 1 && names.All(words => words.Length > 1 && words[0].Length <= 4 && words[0] == names[0][0]);
    }

    /// <summary>How alike the two names are, from 0 to 1. Two called <c>id</c> are not alike: every table has one.</summary>
    public double Resembles(ColumnName other) => Likeness(_subject, Subject, other.Subject);

    /// <summary>How well this name points to the other column's table, from 0 to 1.</summary>
    public double PointsTo(ColumnName other)
    {
        // An application puts its own name before its tables', as in auth_user. The last words say what the rows are.
        int prefix = other._table.Length - _subject.Length;
        bool endsTable = prefix > 0 && _subject.Length > 0 && other._table.Skip(prefix).SequenceEqual(_subject);
        double ofWord = other._table.Length > 1 ? 0.6 * other._table.Max(word => Likeness(_subject, Subject, word)) : 0;
        return Math.Max(Likeness(_subject, Subject, other.Table), endsTable ? 0.85 : ofWord);
    }

    private static double Likeness(string[] words, string whole, string target)
    {
        if (whole.Length == 0 || target.Length == 0)
        {
            return 0;
        }

        if (whole == target)
        {
            return 1;
        }

        // A role may stand before the thing, as in billing address.
        if (target.Length >= ShortestWord && whole.EndsWith(target, StringComparison.Ordinal))
        {
            return 0.8;
        }

        return Abbreviates(whole, target) || Array.Exists(words, word => Abbreviates(word, target)) ? 0.6 : 0;
    }

    // As cust does customer, and dept department.
    private static bool Abbreviates(string letters, string word)
    {
        if (letters.Length < ShortestWord || letters[0] != word[0])
        {
            return false;
        }

        int found = 0;
        foreach (char letter in word)
        {
            found += found < letters.Length && letters[found] == letter ? 1 : 0;
        }

        return found == letters.Length && (letters.Length <= 4 || word.StartsWith(letters, StringComparison.Ordinal));
    }

    private static string[] Words(string name) =>
        [.. Word.Matches(name).Cast<Match>().Select(match => match.Value.ToLowerInvariant())];

    private static bool CutKeyWord(List<string> words)
    {
        // A bare number is a shirt's or a house's as often as a row's.
        if (words is ["number"])
        {
            return false;
        }

        if (words.Count > 0 && KeyWords.Contains(words[^1]))
        {
            words.RemoveAt(words.Count - 1);
            return true;
        }

        if (words.Count > 1 && words[0] is "id" or "fk" or "pk")
        {
            words.RemoveAt(0);
            return true;
        }

        string last = words.LastOrDefault() ?? "";
        string? ending = Array.Find(KeyEndings, key => last.EndsWith(key, StringComparison.Ordinal));
        if (ending is null || last.Length < ending.Length + ShortestWord)
        {
            return false;
        }

        words[^1] = last.Substring(0, last.Length - ending.Length);
        return true;
    }

    // It need not be English, only the same for both forms: categories and category both give categori.
    private static string Singular(string word)
    {
        string stem = word.Length > ShortestWord ? word.TrimEnd('s', 'e') : word;
        return stem.Length < 2 ? word : stem.Replace('y', 'i');
    }
}
