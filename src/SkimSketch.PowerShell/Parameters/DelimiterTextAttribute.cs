using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Takes a number for the character of that code, as <c>[char]</c> does: 9 is a tab, and 0 is none.</summary>
internal sealed class DelimiterTextAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Values.Unwrap(inputData) switch
        {
            0 or '\0' => "",
            int code and > 0 and <= char.MaxValue => $"{(char)code}",
            byte code => $"{(char)code}",
            _ => inputData,
        };
}
