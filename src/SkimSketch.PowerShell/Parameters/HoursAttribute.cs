using System.Globalization;
using System.Text.RegularExpressions;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Reads <c>24:00:00</c> as 24 hours, which .NET takes for 24 days, and allows <c>0:90:0</c>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class HoursAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        string text = Values.Unwrap(inputData) as string ?? "";
        Match parts = Regex.Match(text, @"^\s*([0-9]{1,6}):([0-9]{1,6})(?::([0-9]{1,6}))?\s*$");
        return parts.Success ? new TimeSpan(Part(1), Part(2), Part(3)) : inputData;

        int Part(int group) => int.Parse($"0{parts.Groups[group].Value}", CultureInfo.InvariantCulture);
    }
}
