namespace SkimSketch.Planning;

/// <summary>Plans the reading of a join's sides, so that the join is exact whenever one side's keys fit.</summary>
internal static class JoinPlanner
{
    // Beyond this, the sketches of all columns share one budget instead.
    private const int MostSeparateKeys = 32;

    // A file of this many times a sketch's memory seldom has few enough keys to stay exact.
    private const int SeldomExact = 16;

    /// <param name="left">The left side.</param>
    /// <param name="right">The right side; null for a self-join.</param>
    public static JoinPlan Plan(Table left, Table? right)
    {
        if (right is null)
        {
            return new JoinPlan(PlanAlone(left, left.Key is null ? [] : [left.Key]));
        }

        if (left.Key is not null && right.Key is not null && left.Key.Count != right.Key.Count)
        {
            throw SketchException.InvalidOption(
                $"The left key names {left.Key.Count} column(s) and the right key {right.Key.Count}. Give both as many."
            );
        }

        var a = new Side(left);
        var b = new Side(right);
        if (!left.IsSketched && !right.IsSketched && (left.Key ?? right.Key) is null)
        {
            bool haveChoice = a.Columns.Count > 1 && b.Columns.Count > 1;
            if (haveChoice && !a.Columns.Any(b.Has))
            {
                throw SketchPairs.NothingInCommon(a.Columns, b.Columns);
            }
        }

        // Sketches come first, and of two files the smaller: the side that follows is counted against it.
        bool isLeftFirst = left.IsSketched || (!right.IsSketched && BytesOf(left) < BytesOf(right));
        TableRead leftRead = ReadOf(left, KeysOf(a, b), right);
        TableRead rightRead = ReadOf(right, KeysOf(b, a), left);
        TableRead first = isLeftFirst ? leftRead : rightRead;
        TableRead second = isLeftFirst ? rightRead : leftRead;
        bool isOneKey = !first.Table.IsSketched && first.Keys.Count == 1;
        return new JoinPlan(first, second)
        {
            IsLeftFirst = isLeftFirst,
            CountsAgainst = !second.Table.IsSketched,
            ReadsAtOnce = isOneKey && second.Keys.Count == 1 && PaysToReadAtOnce(first, second),
            MayReadAgain = isOneKey && first.Table.CanReadAgain,
        };
    }

    /// <summary>A sketch of every column of both sides.</summary>
    public static JoinPlan PlanColumns(Table left, Table right)
    {
        TableRead first = ReadOf(left, left.Key is null ? [] : [left.Key], right);
        TableRead second = ReadOf(right, right.Key is null ? [] : [right.Key], left);
        return new JoinPlan(first, second) { ReadsAtOnce = PaysToReadAtOnce(first, second) };
    }

    public static TableRead PlanAlone(Table table, IReadOnlyList<IReadOnlyList<string>> keys) =>
        new(table, keys, table.OptionsBeside(null));

    private static TableRead ReadOf(Table table, IReadOnlyList<IReadOnlyList<string>> keys, Table partner)
    {
        IReadOnlyList<Sketch> chosen = SketchPairs.Select(partner.Sketches, partner.Key);
        SketchOptions partners = chosen.Count > 0 ? chosen[0].Options : partner.OptionsBeside(null);
        return new TableRead(table, keys, table.OptionsBeside(partners));
    }

    private static long BytesOf(Table table) => table.Inputs.Sum(input => input.Bytes);

    // Counting is serial within a file, so two at once use the cores better. Scripts and data readers stay on the
    // caller's thread.
    private static bool PaysToReadAtOnce(TableRead first, TableRead second) =>
        second.Table is { CanReadAgain: true, Computed: null, Reading.Threads: > 1 }
        && BytesOf(first.Table) / SeldomExact > first.Options.Memory;

    // None asks for every column.
    private static IReadOnlyList<string>[] KeysOf(Side side, Side other)
    {
        if (side.Table.IsSketched || side.Table.Key is not null)
        {
            return side.Table.Key is { } named ? [named] : [];
        }

        if (side.Columns.Count == 1)
        {
            return [side.Columns];
        }

        IEnumerable<IReadOnlyList<string>> offered =
            other.Table.Key is { } key ? [key]
            : other.Table.IsSketched ? other.Table.Sketches.Select(sketch => sketch.Read(state => state.Property))
            : other.Columns.Select(name => new[] { name });

        // Several sketches may be of one column, as groups are.
        IReadOnlyList<string>[] common =
        [
            .. offered
                .Where(fields => fields.Count > 0 && fields.All(side.Has))
                .GroupBy(fields => string.Join("\n", fields), (_, same) => same.First(), StringComparer.OrdinalIgnoreCase),
        ];
        return common.Length <= MostSeparateKeys ? common : [];
    }

    // Looks at a table's header only if that is needed, and only once.
    private sealed class Side(Table table)
    {
        private HashSet<string>? _names;

        public Table Table => table;

        public IReadOnlyList<string> Columns => field ??= table.PeekColumns();

        public bool Has(string column)
        {
            _names ??= new HashSet<string>(Columns, StringComparer.OrdinalIgnoreCase);
            return _names.Contains(column);
        }
    }
}
