using System.Management.Automation.Runspaces;

namespace SkimSketch.PowerShell.Hosting;

/// <summary>
/// Makes each short heading of a view work as a property. They are hidden, so that exports do not have a column twice.
/// </summary>
public static class ViewHeadings
{
    private static readonly (Type Type, string Heading, string Property)[] Aliases =
    [
        (typeof(Sketch), "Nulls", nameof(Sketch.NullCount)),
        (typeof(Sketch), "Skipped", nameof(Sketch.SkippedCount)),
        (typeof(Sketch), "Distinct", nameof(Sketch.DistinctKeys)),
        (typeof(Sketch), "Exact", nameof(Sketch.IsExact)),
        (typeof(JoinEstimate), "Bar", nameof(JoinEstimate.Estimate)),
        (typeof(KeyFrequency), "Bar", nameof(KeyFrequency.Share)),
        (typeof(JoinKey), "Bar", nameof(JoinKey.Share)),
        (typeof(JoinKey), "Certain", nameof(JoinKey.IsCertain)),
        (typeof(JoinCandidate), "Keys", nameof(JoinCandidate.MatchedKeys)),
        (typeof(JoinCandidate), "Left%", nameof(JoinCandidate.LeftCoverage)),
        (typeof(JoinCandidate), "Right%", nameof(JoinCandidate.RightCoverage)),
    ];

    public static TypeData[] GetTypeData() => [.. Aliases.GroupBy(alias => alias.Type).Select(Describe)];

    /// <summary>
    /// A table of chosen properties prints each by its ToString, and so do Export-Csv and Group-Object. A key that was safe in
    /// the first would be wrong in the others, so the safe text is a property of its own.
    /// </summary>
    public static string EscapedKey(PSObject result) => View.Text($"{result.Properties["Key"].Value}");

    private static TypeData Describe(IGrouping<Type, (Type Type, string Heading, string Property)> aliases)
    {
        var data = new TypeData(aliases.Key.FullName);
        foreach ((_, string heading, string property) in aliases)
        {
            data.Members[heading] = new AliasPropertyData(heading, property) { IsHidden = true };
        }

        if (aliases.Key.GetProperty("Key") is not null)
        {
            const string Name = nameof(EscapedKey);
            data.Members[Name] = new CodePropertyData(Name, typeof(ViewHeadings).GetMethod(Name)) { IsHidden = true };
        }

        return data;
    }
}
