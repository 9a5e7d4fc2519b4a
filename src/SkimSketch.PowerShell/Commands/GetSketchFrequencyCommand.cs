using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "SketchFrequency")]
[OutputType(typeof(KeyFrequency))]
public sealed class GetSketchFrequencyCommand : SketchCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object[] Sketch { get; set; } = [];

    [Parameter(Position = 1)]
    [ValidateNotNull]
    public object[]? Key { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    [Parameter]
    public long Threshold { get; set; } = 1;

    private protected override void Process()
    {
        Forbid(
            Key is null ? [] : [nameof(Top), nameof(Threshold)],
            "picks keys by their counts, and -Key names them. Use one or the other."
        );
        int top = Bound.ContainsKey(nameof(Threshold)) && !Bound.ContainsKey(nameof(Top)) ? int.MaxValue : Top;
        foreach (Sketch sketch in SketchArgument.All(Sketch, "-Sketch"))
        {
            NegativeCounts.Warnings([sketch.Snapshot()]).ToList().ForEach(WriteWarning);
            if (
                Bound.ContainsKey(nameof(Threshold))
                && FrequencyReader.ListsKeysFrom(sketch.Snapshot()) is var least
                && Threshold < least
            )
            {
                WriteWarning(
                    $"The sketch is not exact, so keys with fewer than about {Display.Number((long)least)} rows may be missing. Raise -Threshold, or -Memory."
                );
            }

            WriteObject(
                Key is null ? Frequency.Heaviest(sketch, top, Threshold) : Frequency.Of(sketch, Keys(sketch)),
                enumerateCollection: true
            );
        }
    }

    // PowerShell flattens -Key ('a', 'b') to two arguments, so as many scalars as the key has parts are one key.
    private object?[][] Keys(Sketch sketch)
    {
        object?[][] keys = [.. Key!.Select(key => Values.Elements(key).Select(Values.Unwrap).ToArray())];
        return sketch.Read(state => state.KeyParts) == keys.Length && keys.All(key => key.Length == 1)
            ?
            [
                [.. keys.Select(key => key[0])],
            ]
            : keys;
    }
}
