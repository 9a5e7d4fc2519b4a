using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Scanning;
using SkimSketch.Sources;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Decides whether a command resumes, and compares it with how its sketches were fed before.</summary>
internal static class Resuming
{
    /// <summary>
    /// Null if files are read whole. A sketch that has been resumed always is, or one slip would count all twice.
    /// </summary>
    public static SketchHistory? HistoryFor(SketchSink sink, Arguments arguments, IReadObserver observer)
    {
        SketchHistory history = sink.History;
        bool isStored = arguments.Has("Store");
        history.IsAskedFor = isStored || arguments.Get<SwitchParameter>("Resume");
        if (!history.IsAskedFor && history.Earlier is not { Marks.Count: > 0 })
        {
            return null;
        }

        if (sink.Spec.Sign > 0 && sink.Results[0].Read(state => state.Totals.Mass > 0 && state.Ledger.Trails.Count == 0))
        {
            observer.Warning(
                "The sketch has rows that were not read with -Resume or -Store. If they came from these files, they will be "
                    + "counted again."
            );
        }

        if (!isStored && Adopt(sink, arguments, comparesLayout: false) is [_, ..] differences && history.IsAskedFor)
        {
            string effect = history.Earlier is null
                ? "The files are read from their start for the new key."
                : "The rows that were read before stay as they were counted.";
            observer.Warning($"The sketch was fed with {string.Join("; with ", differences)}. {effect}");
        }

        return history;
    }

    public static void End(SketchHistory history, ReadOptions options, IReadObserver observer, CancellationToken cancellation)
    {
        history.Finish(observer, options.Encoding, cancellation);
        if (history is { IsAskedFor: false, FirstResumed: { } path })
        {
            observer.Warning(
                $"The sketch has read {Display.File(path)} before, with -Resume, so only new rows were read. "
                    + "Give -Resume on every run. To count the same rows again, read them into a new sketch and merge it."
            );
        }
    }

    /// <summary>Lets the sketches remember the command's options, and says how those differ from the earlier ones.</summary>
    /// <param name="sink">The sketches.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="comparesLayout">Whether the options that describe files must be the same too.</param>
    public static string[] Adopt(SketchSink sink, Arguments arguments, bool comparesLayout)
    {
        SketchHistory history = sink.History;
        Trail? earlier = history.Earlier;
        Feed feed = Feeds.Of(arguments, sink.Spec.EveryColumn is not null);
        history.Feed = earlier?.Feed is { } before ? Feeds.KeepingKey(before, feed) : feed;
        List<string> differences = [];
        if (earlier?.Feed is { } remembered)
        {
            differences.AddRange(Feeds.Differences(remembered, history.Feed, comparesLayout ? [] : ReadingCmdlet.FileParameters));
        }
        else if (earlier is not null && earlier.Selection != history.Selection)
        {
            differences.Add("another -Pattern, -KeyPattern, -Where, -Weight or -NullValue");
        }

        // Where the remembered options do not tell the key, the sketch does.
        if (earlier?.Feed?["Property"] is null && history.FormerKey is { } key)
        {
            differences.Add(Feeds.Difference("Property", [.. key], [.. sink.Spec.Keys[0].Fields]));
        }

        return [.. differences];
    }
}
