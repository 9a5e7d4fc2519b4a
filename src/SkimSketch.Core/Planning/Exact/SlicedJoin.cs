using System.Runtime.CompilerServices;
using SkimSketch.Estimation;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Planning.Exact;

/// <summary>The exact tallies of both sides of a join, for every key of the side that is held. It can be walked once.</summary>
/// <param name="runner">Reads the tables.</param>
/// <param name="held">The side whose keys are held in memory.</param>
/// <param name="isLeftHeld">Whether that is the left one.</param>
/// <param name="slice">A first slice.</param>
internal sealed class SlicedJoin(PlanRunner runner, KeyedTable held, bool isLeftHeld, KeySlice slice)
{
    /// <summary>The other side, if it is read. Without it and <see cref="OtherTallies"/>, this is a self-join.</summary>
    public KeyedTable? Other { get; init; }

    /// <summary>The other side, if it is an exact sketch.</summary>
    public KeyTable? OtherTallies { get; init; }

    /// <summary>Whether the first slice has seen both sides already.</summary>
    public bool IsBegun { get; init; }

    private bool IsSelfJoin => Other is null && OtherTallies is null;

    public JoinSums Sums()
    {
        var sums = new JoinSums();
        foreach (KeySlice counted in Slices())
        {
            AddUp(counted, sums, isLeftHeld, IsSelfJoin);
        }

        return sums;
    }

    /// <summary>Calls a function with each key, its left count and its right count.</summary>
    public void ForEachKey(Action<ulong, long, long> take)
    {
        foreach (KeySlice counted in Slices())
        {
            Visit(counted, take);
        }
    }

    private IEnumerable<KeySlice> Slices()
    {
        foreach (KeySlice filled in Slicer.Walk(runner, held, slice, IsBegun))
        {
            if (!filled.IsLast)
            {
                Other?.RequireAnotherPass();
            }

            if (OtherTallies is not null)
            {
                filled.Match(OtherTallies);
            }
            else if (filled.From > 0 || !IsBegun)
            {
                Other?.Scan(runner, filled.Match);
            }

            yield return filled;
        }
    }

    [MethodImpl(Hot.Loop)]
    public static void AddUp(KeySlice counted, JoinSums sums, bool isLeftHeld, bool isSelfJoin)
    {
        for (int slot = 0; slot < counted.Slots; slot++)
        {
            if (counted.IsUsed(slot))
            {
                Tally own = counted.Own(slot);
                Tally other = isSelfJoin ? own : counted.Other(slot);
                sums.Add(isLeftHeld ? own : other, isLeftHeld ? other : own);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Visit(KeySlice counted, Action<ulong, long, long> take)
    {
        bool isSelfJoin = IsSelfJoin;
        for (int slot = 0; slot < counted.Slots; slot++)
        {
            if (counted.IsUsed(slot))
            {
                long own = counted.Own(slot).Count;
                long other = isSelfJoin ? own : counted.Other(slot).Count;
                take(counted.KeyAt(slot), isLeftHeld ? own : other, isLeftHeld ? other : own);
            }
        }
    }
}
