using System.Globalization;
using SkimSketch.Keys;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Scanning;
using SkimSketch.Sources.Resuming;
using SkimSketch.Storage;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>The file of <c>-Store</c>: which of its sketches a command feeds, and with which options.</summary>
internal sealed class Store
{
    private readonly SketchStore _file;
    private readonly IReadOnlyList<Sketch> _stored;

    public Store(SketchStore file, Arguments given, bool isForced)
    {
        _file = file;
        _stored = file.Load();
        if (!Exists)
        {
            Arguments = given;
            Sink = RowSelection.ForNew(given);
            Resuming.Adopt(Sink, given, comparesLayout: true);
            return;
        }

        Sketch[] columns = [.. _stored.Where(sketch => FeedOf(sketch, null)?[Feeds.EveryColumn] is not null)];
        bool isEveryColumn = columns.Length > 0;
        if (isEveryColumn && (given.Has("Property") || given.Has("Pattern")))
        {
            throw Refusal("holds one sketch for each column, which are fed together. Leave out -Property and -Pattern");
        }

        Fed = isEveryColumn ? columns : Choose(given);
        Feed? remembered = FeedOf(Fed[0], KeyOf(given)) ?? FeedOf(Fed[0], null);
        Arguments = remembered is null ? given : Feeds.Restore(remembered, given, file.Path);
        CheckSettings(given, Fed[0], isEveryColumn);
        Sink = isEveryColumn ? Grown() : RowSelection.ForGiven(Arguments, Fed, 1);
        Sink.History.Overrules = isForced;
        if (Resuming.Adopt(Sink, Arguments, comparesLayout: true) is [_, ..] differences && !isForced)
        {
            throw Refusal(
                $"was fed with {string.Join("; with ", differences)}. Give the same options as before, "
                    + "or add -Force to read the new rows in the new way"
            );
        }
    }

    public string[] Files => _file.Files;

    public bool Exists => _stored.Count > 0;

    /// <summary>The given options and the remembered ones.</summary>
    public Arguments Arguments { get; }

    public SketchSink Sink { get; }

    /// <summary>The stored sketches that the command feeds.</summary>
    public Sketch[] Fed { get; } = [];

    /// <summary>A number is seconds, although PowerShell would convert it to ticks.</summary>
    public static TimeSpan WaitOf(object? timeout)
    {
        if (Values.Unwrap(timeout) is not { } value)
        {
            return AtomicFile.UsualWait;
        }

        string text = InvariantText.Of(value);
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
            && seconds >= 0)
        {
            return TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue));
        }

        return text.Contains(':') && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan span) && span.Ticks >= 0
            ? span
            : throw SketchException.InvalidOption(
                $"-Timeout is {Display.Quote(text)} but must be a number of seconds, or a time span such as 0:30:0."
            );
    }

    public void Save()
    {
        IReadOnlyList<Sketch> results = Sink.Results;
        Sink.History.Remember(results);

        // A file of several sketches keeps their order.
        _file.Save(Fed.Length == _stored.Count ? results : [.. _stored.Except(Fed.Except(results)).Union(results)]);
    }

    /// <summary>Lets the next run in, which may be the next command of the pipeline.</summary>
    public void Close(bool saves)
    {
        if (saves)
        {
            Save();
        }

        _file.Dispose();
    }

    private static string[]? KeyOf(Arguments given) =>
        given.Get<object[]>("Property") is { } selectors ? new ScriptFields().RegisterKey(selectors) : null;

    private static Feed? FeedOf(Sketch sketch, string[]? key) => sketch.Read(state => SketchHistory.TrailOf(state, key))?.Feed;

    private SketchException Refusal(string reason) =>
        SketchException.InvalidOption($"{Display.File(_file.Path)} {reason}, or use another store.");

    // The groups of one column go together. So do columns that have been fed together, each by its own property.
    private Sketch[] Choose(Arguments given)
    {
        string? name = given.Get<string>("Name");
        bool hasOneKey = _stored.All(sketch => sketch.Property == _stored[0].Property);
        string? column = !hasOneKey && KeyOf(given) is { } key ? string.Join(", ", key) : null;
        Sketch[] chosen = [.. _stored.Where(sketch => Fits(name, NameOf(sketch)) && Fits(column, sketch.Property))];
        string names = Display.List(_stored.Select(NameOf).Distinct());
        if (chosen.Length == 0)
        {
            throw Refusal($"has no sketch of {Display.Quote(name ?? column!)}, only of {names}. Name one of those");
        }

        bool areSeveral = chosen.Select(sketch => (NameOf(sketch), sketch.Property)).Distinct().Count() > 1;
        bool areColumns = chosen.Select(sketch => sketch.Property).Distinct().Count() == chosen.Length
            && chosen.All(sketch => FeedOf(sketch, null)?["Property"] is null);
        return areSeveral && !areColumns ? throw Refusal($"holds {names}. Pick one with -Name or -Property") : chosen;

        static string NameOf(Sketch sketch) => sketch.Read(state => state.BaseLabel);

        static bool Fits(string? wanted, string text) =>
            wanted is null || wanted.Equals(text, StringComparison.OrdinalIgnoreCase);
    }

    // Sketches that share a budget may have been cut to less than was asked for.
    private void CheckSettings(Arguments given, Sketch sketch, bool isEveryColumn)
    {
        bool sharesMemory = isEveryColumn || sketch.Group is not null;
        foreach (string setting in Arguments.SketchSettings.Where(given.Has))
        {
            SketchOptions asked = new Arguments([new(setting, given.Get<object>(setting))]).Apply(sketch.Options);
            if (asked != sketch.Options && !(sharesMemory && asked.Memory > sketch.Memory))
            {
                object? own = typeof(SketchOptions).GetProperty(setting)!.GetValue(sketch.Options);
                throw new SketchException(
                    SketchError.IncompatibleSketches,
                    $"{Display.File(_file.Path)} was made with -{setting} {own ?? "not set"}, not {given.Get<object>(setting)}, "
                        + "and that cannot change. Leave it out, or use another store."
                );
            }
        }

        bool countsAgainst = sketch.Read(state => state.Against is not null);
        if (given.Has("Against") ? !countsAgainst : countsAgainst && isEveryColumn)
        {
            throw Refusal(
                countsAgainst ? "needs its -Against for new columns. Give it again" : "was made without -Against. Leave it out"
            );
        }
    }

    private ColumnSketches Grown()
    {
        var sink = (ColumnSketches)RowSelection.ForNew(Arguments, Fed[0].Options);
        sink.Adopt(Fed);
        return sink;
    }
}
