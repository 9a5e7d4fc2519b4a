namespace SkimSketch.PowerShell.Objects;

/// <summary>Takes sketches out of arguments.</summary>
internal static class SketchArgument
{
    public static Sketch[] All(object? argument, string parameter) =>
        Values.Unwrap(argument) is null
            ? throw NotASketch(null, parameter)
            :
            [
                .. Values
                    .Elements(argument)
                    .SelectMany(item =>
                        SketchBag.TryRead(item) is { } sketch ? [sketch]
                        : Values.AsList(Values.Unwrap(item)) is not null ? All(item, parameter)
                        : throw NotASketch(item, parameter)
                    ),
            ];

    public static Sketch One(object? argument, string parameter) =>
        All(argument, parameter) switch
        {
            [var sketch] => sketch,
            var several => throw SketchException.InvalidOption(
                $"{parameter} takes one sketch, and got {Display.List(several.Select(sketch => sketch.Name))}. Pick one of them."
            ),
        };

    /// <summary>Sketches that will be changed.</summary>
    public static Sketch[] Writable(object? argument)
    {
        foreach (object? item in Values.Elements(argument))
        {
            if (SketchBag.IsBag(item))
            {
                SketchBag.Revive((PSObject)item!);
            }
            else if (Values.AsList(Values.Unwrap(item)) is not null)
            {
                Writable(item);
            }
        }

        return [.. All(argument, "-Sketch").Distinct()];
    }

    public static SketchException NotASketch(object? argument, string parameter) =>
        new(
            SketchError.NotASketch,
            Values.Unwrap(argument) switch
            {
                null => $"{parameter} is $null, not a sketch. Check the variable's name, and that the command which set it "
                    + "succeeded.",
                string text => $"{parameter} is the text {Display.Quote(text)}, not a sketch. "
                    + "Make one with Add-SketchElement, or open a saved one with Import-SkimSketch.",
                var other => $"{parameter} is a {Display.Escape(PSObject.AsPSObject(other).TypeNames[0])}, not a sketch. "
                    + "Pipe rows through Add-SketchElement first.",
            }
        );
}
