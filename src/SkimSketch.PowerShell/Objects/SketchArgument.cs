namespace SkimSketch.PowerShell.Objects;

/// <summary>Takes sketches out of arguments, also those that arrived over remoting before the module was loaded.</summary>
internal static class SketchArgument
{
    /// <summary>The hidden property that carries a sketch through PowerShell's serializer.</summary>
    public const string StateProperty = "SerializedState";

    public static bool IsBag(object? argument) => Values.Unwrap(argument) is PSObject bag && bag.Properties[StateProperty] is not null;

    public static Sketch? TryRead(object? argument) => !IsBag(argument)
        ? Values.Unwrap(argument) as Sketch
        : Values.Unwrap(((PSObject)argument!).Properties[StateProperty].Value) is byte[] bytes && SketchFile.FromBytes(bytes) is [var sketch] ? sketch : null;

    public static Sketch[] All(object? argument, string parameter) => Values.Unwrap(argument) is null
        ? throw NotASketch(null, parameter)
        : [.. Values.Elements(argument).SelectMany(item => TryRead(item) is { } sketch ? [sketch]
            : Values.AsList(Values.Unwrap(item)) is not null ? All(item, parameter) : throw NotASketch(item, parameter))];

    public static Sketch One(object? argument, string parameter) => All(argument, parameter) switch
    {
        [var sketch] => sketch,
        var several => throw SketchException.InvalidOption($"{parameter} takes one sketch, and got {Display.List(several.Select(sketch => sketch.Name))}. Pick one of them."),
    };

    /// <summary>Sketches that will be changed. A property bag would be changed only in a copy, and the rows lost.</summary>
    public static Sketch[] Writable(object? argument) => Values.Elements(argument).Any(IsBag)
        ? throw new SketchException(
            SketchError.SketchIsCopy,
            "-Sketch arrived before the module was loaded, so it is a read-only property bag and new rows would be lost. Make it a live sketch first: $s = Merge-SkimSketch $s")
        : [.. All(argument, "-Sketch").Distinct()];

    public static SketchException NotASketch(object? argument, string parameter) => new(SketchError.NotASketch, Values.Unwrap(argument) switch
    {
        null => $"{parameter} is $null, not a sketch. Check the variable's name, and that the command which set it succeeded.",
        string text => $"{parameter} is the text {Display.Quote(text)}, not a sketch. Make one with Add-SketchElement, or open a saved one with Import-SkimSketch.",
        var other => $"{parameter} is a {Display.Escape(PSObject.AsPSObject(other).TypeNames[0])}, not a sketch. Pipe rows through Add-SketchElement first.",
    });
}
