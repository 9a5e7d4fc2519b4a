using SkimSketch.Estimation.Investigation;

namespace SkimSketch.PowerShell.Commands;

/// <summary>Gives <c>-Top</c> and <c>-All</c> their meaning, and says when the default cut a list short.</summary>
internal static class ListingLimit
{
    public static int Of(SketchCmdlet cmdlet, int top, bool all)
    {
        cmdlet.Forbid(all ? ["Top"] : [], "cannot go with -All. Use one of them.");
        return all ? int.MaxValue : top;
    }

    /// <summary>How many more keys there are, unless none or the user chose the length.</summary>
    public static string? Rest<T>(SketchCmdlet cmdlet, KeyList<T> list) =>
        list.More <= 0 || cmdlet.Bound.ContainsKey("Top")
            ? null
            : $"These are the first {Display.Number(list.Keys.Count)} keys. There {(list.More == 1 ? "is" : "are")} "
                + $"{(list.IsWhole ? "" : "at least ")}{Display.Number(list.More)} more: add -All, or -Top with a number.";

    /// <summary>A ranking is expected to end somewhere, so this is shown as Write-Host would, and is no warning.</summary>
    public static void Note(SketchCmdlet cmdlet, string message) =>
        cmdlet.WriteInformation(new HostInformationMessage { Message = message }, ["PSHOST"]);
}
