using System.Runtime.CompilerServices;

namespace SkimSketch.Rows.Filters;

/// <summary>Conditions joined by <c>-and</c> or by <c>-or</c>. Each sees only the rows that those before it left open.</summary>
internal sealed record Junction : Condition
{
    private readonly bool _needsAll;
    private readonly Condition[] _parts;

    public Junction(bool needsAll, IEnumerable<Condition> parts)
    {
        _needsAll = needsAll;
        _parts = [.. parts.SelectMany(part => part is Junction inner && inner._needsAll == needsAll ? inner._parts : [part])];
    }

    public override IEnumerable<FieldTest> Tests => _parts.SelectMany(part => part.Tests);

    public static Condition Of(bool needsAll, IReadOnlyList<Condition> parts) =>
        parts is [var only] ? only : new Junction(needsAll, parts);

    public override Condition Negate() => new Junction(!_needsAll, _parts.Select(part => part.Negate()));

    public override Narrowing Bind(FilterStep step)
    {
        Narrowing[] parts = [.. _parts.Select(part => part.Bind(step))];
        int[] room = [];
        return _needsAll ? rows => KeepAll(parts, rows) : rows => KeepAny(parts, rows, ref room);
    }

    public override string Spell(Func<string, string> respell) =>
        string.Join(
            _needsAll ? " -and " : " -or ",
            _parts.Select(part => part is Junction ? $"({part.Spell(respell)})" : part.Spell(respell))
        );

    private static int KeepAll(Narrowing[] parts, Span<int> rows)
    {
        foreach (Narrowing part in parts)
        {
            rows = rows.Slice(0, part(rows));
        }

        return rows.Length;
    }

    private static int KeepAny(Narrowing[] parts, Span<int> rows, ref int[] room)
    {
        if (room.Length < 2 * rows.Length)
        {
            room = new int[4 * rows.Length];
        }

        Span<int> open = room.AsSpan(0, rows.Length);
        Span<int> trial = room.AsSpan(rows.Length, rows.Length);
        rows.CopyTo(open);
        foreach (Narrowing part in parts)
        {
            open.CopyTo(trial);
            int kept = part(trial.Slice(0, open.Length));
            open = open.Slice(0, Remove(open, trial.Slice(0, kept)));
        }

        return Remove(rows, open);
    }

    // Both ascend, and the second is a part of the first.
    [MethodImpl(Hot.Loop)]
    private static int Remove(Span<int> rows, ReadOnlySpan<int> unwanted)
    {
        int removed = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            rows[i - removed] = row;
            removed += removed < unwanted.Length && unwanted[removed] == row ? 1 : 0;
        }

        return rows.Length - removed;
    }
}
