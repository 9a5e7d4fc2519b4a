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
    private readonly Sketch[] _others = [];

    public Store(SketchStore file, Arguments given, bool isForced)
    {
        _file = file;
        IReadOnlyList<Sketch> stored = file.Load();
        Exists = stored.Count > 0;
        if (!Exists)
        {
            Arguments = given;
            Sink = RowSelection.ForNew(given);
            Resuming.Adopt(Sink, given, comparesLayout: true);
            return;
        }

        Feed? whole = FeedOf(stored[0], null);
        bool isEveryColumn = whole?[Feeds.EveryColumn] is not null;
        if (isEveryColumn && (given.Has("Property") || given.Has("Pattern")))
        {
            throw Refusal("holds one sketch for each column, which are fed together. Leave out -Property and -Pattern");
        }

        Fed = isEveryColumn ? [.. stored] : Choose(stored, given);
        _others = [.. stored.Except(Fed)];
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

    public bool Exists { get; }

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
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds) && seconds >= 0)
        {
            return TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue));
        }

        return text.Contains(':') && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan span) && span >= TimeSpan.Zero
            ? span
            : throw SketchException.InvalidOption(
                $"-Timeout is {Display.Quote(text)} but must be a number of seconds, or a time span such as 0:30:0."
            );
    }

    public void Save()
    {
        IReadOnlyList<Sketch> results = Sink.Results;
        Sink.History.Remember(results);
        _file.Save([.. _others, .. results]);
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

    private Sketch[] Choose(IReadOnlyList<Sketch> stored, Arguments given)
    {
        string? name = given.Get<string>("Name");
        string? column = stored.Count > 1 && KeyOf(given) is { } key ? string.Join(", ", key) : null;
        Sketch[] chosen = [.. stored.Where(sketch => Fits(name, NameOf(sketch)) && Fits(column, sketch.Property))];
        return chosen.Length > 0
            ? chosen
            : throw Refusal(
                $"has no sketch of {Display.Quote(name ?? column!)}, only of {Display.List(stored.Select(NameOf).Distinct())}. "
                    + "Name one of those"
            );

        static string NameOf(Sketch sketch) => sketch.Read(state => state.BaseLabel);

        static bool Fits(string? wanted, string text) => wanted is null || wanted.Equals(text, StringComparison.OrdinalIgnoreCase);
    }

    // Sketches that share a budget may have been cut to less than was asked for.
    private void CheckSettings(Arguments given, Sketch sketch, bool isEveryColumn)
    {
        bool sharesMemory = isEveryColumn || sketch.Group is not null;
        foreach (string setting in Arguments.SketchSettings.Where(given.Has).Except(sharesMemory ? ["Memory"] : []))
        {
            SketchOptions asked = new Arguments([new(setting, given.Get<object>(setting))]).Apply(sketch.Options);
            if (asked != sketch.Options)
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
            throw Refusal(countsAgainst ? "needs its -Against for each sketch that is added to it. Give it again" : "was made without -Against. Leave it out");
        }
    }

    private ColumnSketches Grown()
    {
        var sink = (ColumnSketches)RowSelection.ForNew(Arguments, Fed[0].Options);
        sink.Adopt(Fed);
        return sink;
    }
}
