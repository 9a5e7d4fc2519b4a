using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Scanning;
using SkimSketch.Sketches;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Compares a command with how its sketches were fed before.</summary>
internal static class Resuming
{
    /// <summary>Lets the sketches remember the command's options, and says how those differ from the earlier ones.</summary>
    /// <param name="sink">The sketches.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="comparesLayout">Whether the options that describe files must be the same too.</param>
    public static string[] Begin(SketchSink sink, Arguments arguments, bool comparesLayout)
    {
        SketchHistory history = sink.History;
        Trail? earlier = history.Earlier;
        bool keepsKey = !arguments.Has("Property");
        Feed feed = Feeds.Of(arguments, sink.Spec.EveryColumn is not null || (keepsKey && earlier?.Feed?[Feeds.EveryColumn] is not null));
        history.Feed = keepsKey && earlier?.Feed?["Property"] is { } key ? new Feed([.. feed.Options, new("Property", key)]) : feed;
        if (earlier?.Feed is { } remembered)
        {
            return [.. Feeds.Differences(remembered, feed, comparesLayout ? [] : ReadingCmdlet.FileParameters), .. OtherKey(sink, remembered)];
        }

        bool isOtherSelection = earlier is not null && earlier.Selection != history.Selection;
        return
        [
            .. OtherKey(sink, null),
            .. isOtherSelection ? ["another -Pattern, -KeyPattern, -Where, -Weight or -NullValue"] : Array.Empty<string>(),
        ];
    }

    // Where the options do not tell the key, the sketch does.
    private static string[] OtherKey(SketchSink sink, Feed? remembered)
    {
        if (sink is not KeySketches || remembered?["Property"] is not null)
        {
            return [];
        }

        IReadOnlyList<string> key = sink.Spec.Keys[0].Fields;
        SketchState state = sink.Results[0].Read(state => state);
        bool isOther = state.Property.Count > 0 && SketchHistory.TrailOf(state) is not null && SketchHistory.TrailOf(state, key) is null;
        return isOther ? [$"-Property {Display.List(state.Property)}, and now with -Property {Display.List(key)}"] : [];
    }
}
