using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>Keeps a row if each of some fields matches one of its wildcards.</summary>
internal sealed class WildcardFilter(IReadOnlyList<(string Field, Wildcard[] AnyOf)> conditions) : RowFilter
{
    public override IEnumerable<string> Fields => conditions.Select(condition => condition.Field);

    public override IEnumerable<string> Terms =>
        conditions
            .Select(condition => $"{condition.Field}={string.Join("|", condition.AnyOf.AsEnumerable())}".ToUpperInvariant())
            .OrderBy(term => term, StringComparer.Ordinal);

    public override Action<Selection> Bind(RowBatch batch)
    {
        int[] slots = [.. Fields.Select(batch.Fields.Of)];
        return selection =>
        {
            for (int i = 0; i < slots.Length; i++)
            {
                Narrow(batch, slots[i], conditions[i].AnyOf, selection);
            }
        };
    }

    [MethodImpl(Hot.Loop)]
    private static void Narrow(RowBatch batch, int slot, Wildcard[] anyOf, Selection selection)
    {
        ReadOnlySpan<Cell> cells = batch.CellsOf(slot);
        Span<int> rows = selection.Rows;
        int kept = 0;
        foreach (int row in rows)
        {
            rows[kept] = row;
            kept += Matches(batch, cells[row], anyOf) ? 1 : 0;
        }

        selection.Truncate(kept);
    }

    [MethodImpl(Hot.Loop)]
    private static bool Matches(RowBatch batch, Cell cell, Wildcard[] anyOf)
    {
        do
        {
            foreach (Wildcard wildcard in anyOf)
            {
                if (cell.Kind != CellKind.Fault && wildcard.IsMatch(Utf8Text.Trim(batch.TextOf(cell))))
                {
                    return true;
                }
            }
        } while (batch.TryGetNext(ref cell));
        return false;
    }
}
