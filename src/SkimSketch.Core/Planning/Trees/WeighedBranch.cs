namespace SkimSketch.Planning.Trees;

/// <summary>A branch that has been read.</summary>
/// <param name="Key">Which key of the table in front it uses.</param>
/// <param name="Node">Its first table.</param>
/// <param name="Weights">The rows that it joins to each key.</param>
/// <param name="Behind">What a second read of that table needs. Empty if the weights are exact.</param>
internal sealed record WeighedBranch(int Key, TreeNode Node, LinkWeights Weights, IReadOnlyList<WeighedBranch> Behind)
{
    public bool IsExact => Weights.IsExact;

    /// <summary>The tables that must be read again to learn the weights of given keys.</summary>
    public IEnumerable<TreeNode> Unsettled => IsExact ? [] : Behind.SelectMany(branch => branch.Unsettled).Append(Node);
}
