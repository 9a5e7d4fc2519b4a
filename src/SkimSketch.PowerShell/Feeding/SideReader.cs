using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Reading.Files;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>One side of a join, with the key columns and the value column that were named for it.</summary>
internal sealed record SideRequest(JoinInput Input, IReadOnlyList<string>? On, string? Value = null);

/// <summary>
/// Sketches the sides of a join that were given as files, so that the join is exact whenever one side's keys fit.
/// </summary>
internal sealed class SideReader(SidesCmdlet cmdlet)
{
    // Beyond this, the sketches of all columns share one budget instead.
    private const int MostSeparateKeys = 32;

    /// <summary>The columns of a side. For files, those that the first records of the first one have.</summary>
    public IReadOnlyList<string> ColumnsOf(JoinInput input) =>
        !input.IsFiles ? [.. input.Sketches.Select(sketch => sketch.Property)]
        : cmdlet.Pattern is not null ? [RowSpec.Self]
        : FileFeeder.ColumnsOf(input.Files[0], cmdlet.FileOptions);

    /// <summary>One sketch for each column.</summary>
    public IReadOnlyList<Sketch> ReadAll(JoinInput input, JoinInput partner) =>
        input.IsFiles ? Read(new SideRequest(input, null), [], partner.Sketches, countAgainst: false) : input.Sketches;

    public IReadOnlyList<Sketch> ReadAlone(SideRequest side) =>
        side.Input.IsFiles
            ? Read(side, side.On is { } on ? [on] : [], [], countAgainst: false)
            : SketchPairs.Require(side.Input.Sketches, side.On);

    public (IReadOnlyList<Sketch> Left, IReadOnlyList<Sketch> Right) ReadBoth(SideRequest left, SideRequest right)
    {
        // Sketches come first, and of two files the smaller: the side that follows is counted against it.
        bool isLeftFirst = !left.Input.IsFiles || (right.Input.IsFiles && left.Input.Bytes < right.Input.Bytes);
        (SideRequest first, SideRequest second) = isLeftFirst ? (left, right) : (right, left);
        IReadOnlyList<string>[] firstKeys = KeysOf(first, second),
            secondKeys = KeysOf(second, first);
        if (
            first.Input.IsFiles
            && (left.On ?? right.On) is null
            && (ColumnsOf(left.Input), ColumnsOf(right.Input)) is ({ Count: > 1 } a, { Count: > 1 } b)
            && !a.Intersect(b, StringComparer.OrdinalIgnoreCase).Any()
        )
        {
            throw SketchPairs.NothingInCommon(a, b);
        }

        IReadOnlyList<Sketch> one;
        IReadOnlyList<Sketch>? two;
        using (BackgroundFeed? early = firstKeys.Length == 1 ? StartEarly(first, second, secondKeys) : null)
        {
            one = first.Input.IsFiles
                ? Read(first, firstKeys, [], countAgainst: false)
                : SketchPairs.Require(first.Input.Sketches, first.On);
            two = one is [{ IsExact: false }] ? early?.Finish() : null;
        }

        two ??= second.Input.IsFiles
            ? Read(second, secondKeys, one, countAgainst: true)
            : SketchPairs.Require(second.Input.Sketches, second.On);

        // Size is only a guess at which file has fewer keys. If it was wrong, a second pass makes the answer exact after all.
        if (first.Input.IsFiles && one is [{ IsExact: false }] && two is [{ IsExact: true }] && firstKeys.Length == 1)
        {
            one = Read(first, firstKeys, two, countAgainst: true, isRepeat: true);
        }

        return isLeftFirst ? (one, two) : (two, one);
    }

    /// <summary>Reads a side's files again for the text of some keys, and adds it to the sketch that was made of them.</summary>
    public void FetchNames(JoinInput input, Sketch sketch, IEnumerable<ulong> keys)
    {
        var seeker = new Sketch(sketch.Algorithm == SketchAlgorithm.Hybrid ? sketch.KeyOptions : sketch.Options);
        seeker.Write(keys, (state, sought) => state.Names = new KeyNames { Sought = [.. sought] });
        IReadOnlyList<string> property = sketch.Read(state => state.Property);
        Feed(new SideRequest(input, null), [property.Count > 0 ? property : [RowSpec.Self]], [seeker], isRepeat: true);
        foreach ((ulong Key, string Name) entry in seeker.Snapshot().Names!.Entries)
        {
            sketch.Write(entry, (state, found) => state.Names!.Put(found.Key, found.Name));
        }
    }

    // None asks for every column.
    private IReadOnlyList<string>[] KeysOf(SideRequest side, SideRequest other)
    {
        if (!side.Input.IsFiles || side.On is not null)
        {
            return side.On is null ? [] : [side.On];
        }

        IReadOnlyList<string> own = ColumnsOf(side.Input);
        IEnumerable<IReadOnlyList<string>> offered =
            other.On is { } on ? [on]
            : other.Input.IsFiles ? ColumnsOf(other.Input).Select(name => new[] { name })
            : other.Input.Sketches.Select(sketch => sketch.Read(state => state.Property));
        IReadOnlyList<string>[] common =
        [
            .. offered.Where(key => key.Count > 0 && key.All(name => own.Contains(name, StringComparer.OrdinalIgnoreCase))),
        ];
        return own.Count == 1 ? [own]
            : common.Length <= MostSeparateKeys ? common
            : [];
    }

    private IReadOnlyList<Sketch> Read(
        SideRequest side,
        IReadOnlyList<string>[] keys,
        IReadOnlyList<Sketch> partners,
        bool countAgainst,
        bool isRepeat = false
    )
    {
        SketchOptions? inherited =
            partners.Count == 0 ? null
            : partners[0].Algorithm == SketchAlgorithm.Hybrid ? partners[0].KeyOptions
            : partners[0].Options;
        SketchOptions options = new Creation(cmdlet.Bound).Options(inherited);
        IEnumerable<Sketch> sketches = keys.DefaultIfEmpty([])
            .Select(key => new Sketch(options, countAgainst ? ExactPartner(key) : null));
        return Feed(side, keys, [.. sketches], isRepeat);

        Sketch? ExactPartner(IReadOnlyList<string> key) =>
            (partners.Count == 1 || key.Count == 0 ? partners : SketchPairs.Select(partners, key)) is [{ IsExact: true } partner]
            && (key.Count > 0 || partner.Read(state => state.KeyParts) <= 1)
                ? partner
                : null;
    }

    // A first side this large is seldom exact, and then the second need not wait for it. Counting is serial within a file, so
    // two at once use the cores better. If the first is exact after all, the second is abandoned and read against it.
    private BackgroundFeed? StartEarly(SideRequest first, SideRequest second, IReadOnlyList<string>[] keys)
    {
        SketchOptions options = new Creation(cmdlet.Bound).Options(null);
        ReadOptions reading = cmdlet.FileOptions;
        return keys.Length == 1 && reading.Threads > 1 && first.Input.Bytes / 16 > options.Memory
            ? new BackgroundFeed(cmdlet, TargetsFor(second, keys, [new Sketch(options)]), second.Input.Files, reading)
            : null;
    }

    // Without keys, the one sketch is the template for each column's.
    private Targets TargetsFor(SideRequest side, IReadOnlyList<string>[] keys, Sketch[] sketches)
    {
        RowSpec spec = RowSelection.Checked(
            cmdlet.RowOptions(sketches[0].CaseSensitive) with
            {
                Keys = keys,
                Value = side.Value,
                ScalarIsKey = side.On is null,
            }
        );
        return keys.Length == 0 ? new Targets(spec, sketches[0]) : new Targets(spec, sketches);
    }

    private IReadOnlyList<Sketch> Feed(SideRequest side, IReadOnlyList<string>[] keys, Sketch[] sketches, bool isRepeat)
    {
        Targets targets = TargetsFor(side, keys, sketches);
        var reporter = new FeedReporter(cmdlet) { IsMuted = isRepeat };
        var feed = new FileFeed(cmdlet, targets, cmdlet.FileOptions, reporter);
        foreach (string file in side.Input.Files)
        {
            feed.Read(file);
        }

        reporter.End(targets);
        return targets.Results;
    }
}
