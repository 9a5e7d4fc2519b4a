using SkimSketch.Estimation;
using SkimSketch.Sources;

namespace SkimSketch.Planning.Trees;

/// <summary>Answers a question about a tree of files: from one read of each if that is good enough, else from two.</summary>
internal sealed class TreeEstimator(TreeNode root, JoinQuery query, TreeReader reader, IReadObserver observer)
{
    // One read is good enough when its bounds are within this share of the estimate.
    private const double GoodEnough = 0.02;

    private const string Remedy = "Raise -Memory, or use -Exact, which reads the files more often.";

    private readonly RootAmounts _amounts = new(query.Aggregate);

    private bool IsAverage => query.Aggregate == JoinAggregate.Average;

    private bool IsSigned => reader.HasNegativeWeights || _amounts.LeastValue < 0;

    public TreeAnswer Answer()
    {
        List<WeighedBranch> branches = reader.ReadBehind(root);
        TreeNode[] unsettled = [.. branches.SelectMany(branch => branch.Unsettled)];
        TreeNode? readOnce = Array.Find(unsettled, node => !node.Table.CanReadAgain);
        bool hasFirst = unsettled.Length > 0 && !IsAverage && !reader.TakesSlices && branches.All(one => one.Weights.IsUnbiased);
        if (readOnce is not null && !hasFirst)
        {
            throw CannotReadAgain(readOnce);
        }

        FirstEstimate? first = hasFirst ? new FirstEstimate(branches) : null;
        SampledTable table = ReadRoot(branches, first, previous: null);
        Interval? rough = first?.Result(query.Confidence);

        // A root whose keys fit is worth the second read in any case, since that makes the answer exact.
        if (rough is { } once && (readOnce is not null || (table.Grain > 0 && once.Above <= GoodEnough * Math.Abs(once.Value))))
        {
            return Estimated(once);
        }

        if (unsettled.Length > 0)
        {
            observer.Verbose($"Reading again for the keys that matter: {Display.List(unsettled.Select(node => node.Name))}.");
        }

        table.Settle();
        if (table.Grain == 0)
        {
            return Counted(table, branches);
        }

        if (IsAverage)
        {
            return Average(table);
        }

        Interval sampled = Bounds(table, Mix.Amount, table.Grain, IsSigned);
        return Estimated(rough?.Above < sampled.Above ? rough.Value : sampled);
    }

    private static SketchException CannotReadAgain(TreeNode node) =>
        new(
            SketchError.CannotReadAgain,
            $"The keys do not fit in -Memory, and {Display.Quote(node.Name)} cannot be read a second time. "
                + "Raise -Memory, or export that table to a file."
        );

    private SampledTable ReadRoot(List<WeighedBranch> branches, FirstEstimate? first, SampledTable? previous)
    {
        var table = new SampledTable(reader, branches, isRoot: true, IsAverage, previous);
        reader.Scan(root, branches, Feed);
        return table;

        void Feed(JoinedRows rows)
        {
            ReadOnlySpan<double> masses = _amounts.MassesOf(rows);
            table.Add(rows, masses, _amounts.Amounts);
            first?.Add(rows, _amounts.Amounts);
        }
    }

    private TreeAnswer Counted(SampledTable table, List<WeighedBranch> branches)
    {
        double total = 0;
        double divisor = 0;
        double magnitude = 0;
        while (true)
        {
            total += table.Total(Mix.Amount);
            divisor += table.Total(Mix.Divisor);
            magnitude += table.Magnitude;
            if (!table.HasMore)
            {
                break;
            }

            table = root.Table.CanReadAgain ? ReadRoot(branches, first: null, table) : throw CannotReadAgain(root);
            table.Settle();
        }

        TreeAnswer answer = IsAverage ? TreeAnswer.Average(total, divisor) : TreeAnswer.Counted(total, magnitude, reader.Rows);
        return magnitude == 0 ? answer with { Warnings = reader.Unmatched } : answer;
    }

    private TreeAnswer Estimated(Interval total)
    {
        total = total.Within(IsSigned ? -_amounts.Ceiling : 0, _amounts.Ceiling);
        return TreeAnswer.Estimated(query.Aggregate == JoinAggregate.Count ? total.Rounded() : total, Remedy);
    }

    private TreeAnswer Average(SampledTable table)
    {
        Interval count = Bounds(table, Mix.Divisor, table.Grain / _amounts.CountScale, reader.HasNegativeWeights);
        double least = _amounts.LeastValue;
        double greatest = _amounts.GreatestValue;
        double average = count.Value == 0 ? (least + greatest) / 2 : table.Total(Mix.Amount) / count.Value;

        // A row's mass is its weight × (|value| + scale), and its term here is its weight × (value − average).
        double grain = table.Grain * Math.Max(1, Math.Abs(average) / _amounts.CountScale);
        Interval excess = Bounds(table, new Mix(1, -average), grain, isSigned: true);
        return TreeAnswer.Estimated(SampleBounds.Average(average, excess, count, least, greatest), Remedy);
    }

    private Interval Bounds(SampledTable table, Mix mix, double grain, bool isSigned) =>
        SampleBounds.Around(table.Total(mix), table.Variance(mix), grain, isSigned, query.Confidence);
}
