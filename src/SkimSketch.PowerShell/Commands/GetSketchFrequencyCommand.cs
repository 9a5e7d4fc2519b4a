using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Sketches;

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

    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Process()
    {
        Forbid(
            Key is null ? [] : [nameof(Top), nameof(Threshold), nameof(All)],
            "picks keys by their counts, and -Key names them. Use one or the other."
        );
        int top = ListingLimit.Of(this, Top, All || (Bound.ContainsKey(nameof(Threshold)) && !Bound.ContainsKey(nameof(Top))));
        foreach (Sketch sketch in SketchArgument.All(Sketch, "-Sketch"))
        {
            NegativeCounts.Warnings([sketch.Snapshot()]).ToList().ForEach(WriteWarning);
            if (Key is null)
            {
                WriteHeaviest(sketch.Snapshot(), top);
            }
            else
            {
                WriteObject(Frequency.Of(sketch, Keys(sketch)), enumerateCollection: true);
            }
        }
    }

    private void WriteHeaviest(SketchState state, int top)
    {
        KeyList<KeyFrequency> list = Frequency.List(state, top, Threshold);
        if (!list.IsSure)
        {
            long least = (long)Math.Max(2, FrequencyReader.ListsKeysFrom(state));
            string falseKeys = list.Doubtful == 0 ? "" : $", and {Display.Number(list.Doubtful)} of those listed may have none";
            WriteWarning(
                $"The sketch is not exact, so keys with fewer than about {Display.Number(least)} rows may be missing{falseKeys}. "
                    + "Raise -Threshold, or -Memory."
            );
        }

        if (state.Names is not null && list.Keys.Count(key => !key.HasName) is var unnamed and > 0)
        {
            WriteWarning(KeyNames.Lost(unnamed));
        }

        WriteObject(list.Keys, enumerateCollection: true);
        if (ListingLimit.Rest(this, list) is { } rest)
        {
            ListingLimit.Note(this, rest);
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
