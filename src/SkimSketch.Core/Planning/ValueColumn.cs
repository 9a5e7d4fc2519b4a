namespace SkimSketch.Planning;

/// <summary>Decides which side a value column is read from, when it was named for the join and not for a side.</summary>
internal static class ValueColumn
{
    /// <summary>Without <see cref="JoinQuery.Of"/>, the value is read from the file that has such a column.</summary>
    public static (Table Left, Table? Right, JoinQuery Query) Assign(Table left, Table? right, JoinQuery query, string? value)
    {
        if (value is null)
        {
            bool lacksValues = left is { IsSketched: false, Value: null } && right is null or { IsSketched: false, Value: null };
            return query.Aggregate != JoinAggregate.Count && lacksValues
                ? throw new SketchException(
                    SketchError.NoValues,
                    $"-Aggregate {query.Aggregate} needs a column to add up. Name it with -Value."
                )
                : (left, right, query);
        }

        query = query with { Of = query.Of ?? SideWith(value, left, right, query.JoinType) };
        return query.Of == JoinSide.Right && right is not null
            ? (left, right with { Value = right.Value ?? value }, query)
            : (left with { Value = left.Value ?? value }, right, query);
    }

    private static JoinSide SideWith(string value, Table left, Table? right, JoinType type) =>
        (Has(left, value), Has(right, value)) switch
        {
            (true, true) when type is not (JoinType.Semi or JoinType.Anti) => throw SketchException.InvalidOption(
                $"Both files have a column {Display.Quote(value)}. Say which to add up with -Of Left or -Of Right."
            ),
            (false, true) => JoinSide.Right,
            _ => left.IsSketched ? JoinSide.Right : JoinSide.Left,
        };

    private static bool Has(Table? table, string column) =>
        table is { IsSketched: false } && table.PeekColumns().Contains(column, StringComparer.OrdinalIgnoreCase);
}
