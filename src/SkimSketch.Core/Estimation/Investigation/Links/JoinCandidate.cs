using SkimSketch.Estimation;

namespace SkimSketch;

/// <summary>Whether a key repeats on each side of a join.</summary>
public enum JoinRelationship
{
    /// <summary>On neither side.</summary>
    OneToOne,

    /// <summary>On the left only.</summary>
    ManyToOne,

    /// <summary>On the right only.</summary>
    OneToMany,

    /// <summary>On both sides.</summary>
    ManyToMany,
}

/// <summary>A pair of columns that two tables might be joined on.</summary>
public sealed class JoinCandidate
{
    internal JoinCandidate() { }

    /// <summary>The left column.</summary>
    public string LeftProperty { get; internal init; } = "";

    /// <summary>The right column.</summary>
    public string RightProperty { get; internal init; } = "";

    /// <summary>The distinct keys that both have.</summary>
    public long MatchedKeys { get; internal init; }

    /// <summary>The part of the left rows with a key that find a partner, from 0 to 1.</summary>
    public double LeftCoverage { get; internal init; }

    /// <summary>The same for the right rows.</summary>
    public double RightCoverage { get; internal init; }

    /// <summary>Whether keys repeat in each column.</summary>
    public JoinRelationship Relationship { get; internal init; }

    /// <summary>The rows of the inner join.</summary>
    public double JoinRows { get; internal init; }

    /// <summary>Whether these figures were counted, not estimated.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>The file that the left column is in; empty for a sketch.</summary>
    public string LeftSource { get; internal init; } = "";

    /// <summary>The file that the right column is in; empty for a sketch.</summary>
    public string RightSource { get; internal init; } = "";

    /// <summary>What the left table is called: its name, else its file's without the extension. Empty for a sketch.</summary>
    public string LeftTable { get; internal init; } = "";

    /// <summary>What the right table is called.</summary>
    public string RightTable { get; internal init; } = "";

    /// <summary>Both columns with their tables, as in <c>orders.customer = customers.id</c>.</summary>
    public string Link => $"{Qualified(LeftTable, LeftProperty)} = {Qualified(RightTable, RightProperty)}";

    /// <summary><see cref="Relationship"/> as text, for formats that write an enum as its number.</summary>
    public string RelationshipName => Relationship.ToString();

    /// <summary>All tables that it was found among, linked or not.</summary>
    internal IReadOnlyList<(string Name, string Source)> Tables { get; set; } = [];

    /// <summary>The warnings and errors of the command that gave it, for a report.</summary>
    internal IReadOnlyList<string> Heard { get; set; } = [];

    internal JoinEstimate Inner { get; init; } = new();

    internal Interval LeftCoverageBounds { get; init; }

    internal Interval RightCoverageBounds { get; init; }

    /// <summary>The same as <see cref="Link"/>, with any control characters escaped.</summary>
    public override string ToString() => Display.Escape(Link);

    private static string Qualified(string table, string column) =>
        table.Length == 0 ? column : $"{Bracketed(table)}.{Bracketed(column)}";

    // As a link between tables has to be written.
    private static string Bracketed(string name) => name.Length == 0 || name.Contains('=') ? $"[{name}]" : name;
}
