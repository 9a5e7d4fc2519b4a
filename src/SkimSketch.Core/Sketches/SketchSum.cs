using SkimSketch.Sketches.Counters;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sketches;

/// <summary>
/// Adds up sketches, none of which changes. Each is checked as it comes, but its counters wait, because many are added together
/// far faster than one by one.
/// </summary>
/// <param name="start">The first sketch.</param>
/// <param name="memory">That of the result, if not the least of theirs. An approximate sketch cannot gain any.</param>
internal sealed class SketchSum(SketchState start, long? memory = null)
{
    private readonly List<(SketchState State, int Sign)> _waiting = [];

    /// <summary>The sum so far, except that its counters and names lack the sketches that wait.</summary>
    public SketchState Heading { get; private set; } = start;

    /// <summary>Adds a sketch, or with sign -1 subtracts it. One that is refused changes nothing.</summary>
    public void Add(SketchState second, int sign)
    {
        // Only a sum that is up to date can say what it holds of the keys that the second was counted against.
        SketchState first = Heading.Against is null && second.Against is not null ? Result() : Heading;
        SketchRules.CheckFit(first, second);
        StreamTotals totals = first.Totals.Plus(second.Totals, sign);

        // Different groups share their files but no rows, and together they are no group and cannot be resumed.
        GroupName? group = first is { Group: null, IsBlank: true } ? second.Group : first.Group;
        bool mixesGroups = second is not { Group: null, IsBlank: true } && group?.Identity != second.Group?.Identity;

        // Subtracted files stay read: resuming must not bring their rows back.
        ReadLedger ledger = mixesGroups ? ReadLedger.Empty : sign > 0 ? first.Ledger.Unite(second.Ledger) : first.Ledger;
        KeyTable? against = SketchRules.MergeAgainst(first, second, sign);
        bool hasValues = first.HasValues || second.HasValues;

        // An empty sketch takes nothing from the other, not even memory.
        SketchState[] fed = [.. new[] { first, second }.Where(state => state.Totals.Mass > 0).DefaultIfEmpty(first)];
        SketchOptions options = first.Options with
        {
            Memory = memory ?? fed.Min(state => state.Options.Memory),
            NoKeyNames = first.Options.NoKeyNames || second.Options.NoKeyNames,
        };

        _waiting.Add((second, sign));
        Heading = new SketchState(options, first.Synopsis)
        {
            Totals = totals,
            Name = first.Name ?? (sign > 0 ? second.Name : null),
            Property = first.Property.Count > 0 ? first.Property : second.Property,
            KeyParts = Math.Max(first.KeyParts, second.KeyParts),
            HasValues = hasValues,
            Names = options.NoKeyNames ? null : first.Names,
            Against = against,
            Ledger = ledger,
            Saved = first.Saved ?? second.Saved,
            Group = mixesGroups ? null : group,
        };
    }

    public SketchState Result()
    {
        if (_waiting.Count > 0)
        {
            SketchState sum = Heading;
            IEnumerable<(Synopsis, int)> others = _waiting.Select(term => (term.State.Synopsis, term.Sign));
            sum.Synopsis = sum.Synopsis.Merge(others, sum.Options, sum.HasValues);
            if (sum.Names is not null)
            {
                KeyNames[] names = [sum.Names, .. _waiting.Select(term => term.State.Names!)];
                sum.Names = KeyNames.Merge(names, sum.Synopsis, sum.Options.Memory);
            }

            _waiting.Clear();
        }

        return Heading;
    }
}
