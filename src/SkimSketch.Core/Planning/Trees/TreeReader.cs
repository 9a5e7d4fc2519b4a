using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Planning.Exact;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.Planning.Trees;

/// <summary>Reads the tables of one join, each row weighted by the tables behind it.</summary>
/// <param name="rules">How keys are compared.</param>
/// <param name="memory">The bytes for one key of one table.</param>
/// <param name="observer">Hears of bad rows, once.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class TreeReader(KeyRules rules, long memory, IReadObserver observer, CancellationToken cancellation)
{
    private readonly Dictionary<TreeNode, ulong> _checksums = [];
    private readonly List<string> _unmatched = [];
    private double _removed;

    public long Memory => memory;

    public Coins Coins { get; } = new((ulong)rules.Seed);

    /// <summary>Whether rows that do not fit are left to further passes, and not to chance.</summary>
    public bool TakesSlices { get; init; }

    /// <summary>The rows of all passes so far.</summary>
    public long Rows { get; private set; }

    public bool HasNegativeWeights => _removed > 0;

    /// <summary>A warning for each link that joins nothing although it has rows at both ends.</summary>
    public IReadOnlyList<string> Unmatched => _unmatched;

    /// <summary>Finds a misspelled column before the first table is read, and not when its own table's turn has come.</summary>
    public void CheckColumns(TreeNode root)
    {
        foreach (TreeNode node in root.Inward.Where(node => node.Table.CanReadAgain))
        {
            RowSpec spec = node.Rows(rules);
            IReadOnlyList<string> columns = node.Table.PeekColumns();
            if (spec.Wanted.Columns.Except(columns, StringComparer.OrdinalIgnoreCase).Any() && spec.Computed is null)
            {
                // Only a scan knows whether the format allows a column to turn up later. This one stops at the first batch.
                new PlanRunner(new QuietObserver(), cancellation).Scan(node.Table, new Glance(spec));
            }
        }
    }

    /// <summary>Reads the tables behind one, from the leaves inward.</summary>
    public List<WeighedBranch> ReadBehind(TreeNode node)
    {
        List<WeighedBranch> weighed = [];
        foreach (Branch branch in node.Branches)
        {
            List<WeighedBranch> behind = ReadBehind(branch.Node);

            // Exact weights for the same key are handed on, so that this table need count only the keys that they have.
            if (weighed.Find(earlier => earlier.Key == branch.Key && earlier.IsExact) is { } exact)
            {
                weighed.Remove(exact);
                behind.Add(exact with { Key = 0 });
            }

            var weights = new LinkWeights(memory, Coins) { HoldsCeilings = behind.Any(other => !other.IsExact) };
            Scan(branch.Node, behind, rows => weights.Add(rows.Keys(0), Multiply(rows.Weights, rows.Ceilings)));
            weighed.Add(new WeighedBranch(branch.Key, branch.Node, weights, weights.IsExact ? [] : behind));
        }

        return weighed;
    }

    /// <summary>One pass over a table.</summary>
    public void Scan(TreeNode node, IReadOnlyList<WeighedBranch> branches, Action<JoinedRows> feed)
    {
        bool isFirst = !_checksums.TryGetValue(node, out ulong expected);
        ulong checksum = 0;
        var sink = new JoinedSink(node.Rows(rules), branches, Feed);
        var runner = new PlanRunner(observer, cancellation);
        (isFirst ? runner : runner.Again()).Scan(node.Table, sink);
        if (isFirst)
        {
            _checksums.Add(node, checksum);
            _unmatched.AddRange(sink.Unmatched.Select(branch => NoPartners(node, branch)));
        }
        else if (checksum != expected)
        {
            throw KeyedTable.Changed(node.Table);
        }

        void Feed(JoinedRows rows)
        {
            Rows += rows.Count;
            checksum += rows.Checksum;
            _removed += isFirst ? rows.Removed : 0;

            // Beyond this, rounding could outweigh what is left when the weights have cancelled.
            if (_removed >= TreeAnswer.WholeNumbers / 2)
            {
                throw new SketchException(
                    SketchError.CountOverflow,
                    "The negative weights are too large to be added up reliably. Subtract them from their rows first."
                );
            }

            feed(rows);
        }
    }

    private static string NoPartners(TreeNode node, WeighedBranch branch) =>
        $"No row of {Display.Quote(node.Name)} finds a partner in {Display.Quote(branch.Node.Name)} by "
        + $"{Display.Quote(string.Join(", ", node.Keys[branch.Key]))}. If it should, join those two alone to see why.";

    [MethodImpl(Hot.Loop)]
    private static Span<double> Multiply(Span<double> weights, ReadOnlySpan<double> factors)
    {
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] *= factors[row];
        }

        return weights;
    }

    private sealed class Glance(RowSpec spec) : RowSink
    {
        public override RowSpec Spec => spec;

        public override bool Feed(KeyedRows rows) => false;
    }
}
