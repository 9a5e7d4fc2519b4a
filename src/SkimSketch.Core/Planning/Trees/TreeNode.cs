using SkimSketch.Keys;
using SkimSketch.Rows;

namespace SkimSketch.Planning.Trees;

/// <summary>A link, seen from the table that is nearer to the root.</summary>
/// <param name="Key">Which of that table's keys it uses.</param>
/// <param name="Node">The table behind it.</param>
internal sealed record Branch(int Key, TreeNode Node);

/// <summary>A table's place in the plan of a join.</summary>
/// <param name="Name">What links and messages call it.</param>
/// <param name="Table">The table.</param>
/// <param name="Keys">The fields of each of its keys. Except at the root, the first key leads inward.</param>
/// <param name="Branches">The tables behind it, in the order of reading.</param>
internal sealed record TreeNode(
    string Name,
    Table Table,
    IReadOnlyList<IReadOnlyList<string>> Keys,
    IReadOnlyList<Branch> Branches
)
{
    public int Depth => Branches.Count == 0 ? 0 : 1 + Branches.Max(branch => branch.Node.Depth);

    /// <summary>This table and all behind it, in the order of reading.</summary>
    public IEnumerable<TreeNode> Inward => Branches.SelectMany(branch => branch.Node.Inward).Append(this);

    /// <summary>What to take from each row. Unlike the columns of several sketches, every key must be there.</summary>
    public RowSpec Rows(KeyRules rules)
    {
        RowSpec spec = Table.Rows(rules.CaseSensitive) with
        {
            Keys = [.. Keys.Select(fields => new KeySpec(fields, rules))],
            ExtraFields = Keys.Count > 1 ? [.. Keys.SelectMany(fields => fields)] : [],
        };
        return spec.Checked();
    }

    public override string ToString() =>
        "Plan: read "
        + string.Join(
            ", then ",
            Inward.Select(node =>
                $"{Display.Quote(node.Name)} by {Display.List(node.Keys.Select(key => string.Join(", ", key)))}"
            )
        )
        + ".";
}
