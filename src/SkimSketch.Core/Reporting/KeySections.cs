using System.Xml.Linq;
using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Planning;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>The lists of keys in the report on a join.</summary>
internal static class KeySections
{
    private const int LongestKey = 300;

    public static XElement? Heaviest(KeyList<JoinKey>? list, Interval innerRows) =>
        list is null
            ? null
            : Section(
                "heaviest",
                "Keys that make the inner join large",
                Table<JoinKey>(
                    list.Keys,
                    new("Key", NameOf, "text"),
                    new("Left rows", key => Figures.Range(key.LeftBounds)),
                    new("Right rows", key => Figures.Range(key.RightBounds)),
                    new("Rows in the join", key => Figures.Range(RowsOf(key))),
                    new("Share", key => Figures.Percent(ShareOf(key, innerRows))),
                    new("", key => Charts.Bar(ShareOf(key, innerRows), "main"), "picture")
                ),
                Notes(list, "No key is on both sides.", "may have no partner")
            );

    public static XElement? Unmatched(string id, string name, SideSurvey side) =>
        side.UnmatchedKeys is not { } list
            ? null
            : Section(
                $"{id}-unmatched",
                $"Keys of {name} without a partner",
                Table<JoinKey>(
                    list.Keys,
                    new("Key", NameOf, "text"),
                    new("Rows", key => Figures.Range(key.LeftBounds)),
                    new("", key => Charts.Bar(key.LeftBounds.Over(list.Keys.Max(one => one.LeftBounds.Upper)), "miss"), "picture")
                ),
                Notes(list, "Every key has a partner.", "may have a partner after all")
            );

    private static object[] NameOf(JoinKey key) =>
        [Labels.Fit(key.Key, LongestKey), key.IsCertain ? "" : Tag("em", " (not certain)")];

    private static Interval RowsOf(JoinKey key)
    {
        double[] corners =
        [
            .. new[] { key.LeftBounds.Lower, key.LeftBounds.Upper }.SelectMany(left =>
                new[] { left * key.RightBounds.Lower, left * key.RightBounds.Upper }
            ),
        ];
        return new Interval(key.JoinRows, key.JoinRows - corners.Min(), corners.Max() - key.JoinRows, key.IsExact);
    }

    private static Interval ShareOf(JoinKey key, Interval whole)
    {
        Interval rows = RowsOf(key);
        if (whole.IsExact)
        {
            return rows.Over(whole.Value);
        }

        double least = Math.Min(key.Share, rows.Lower / Math.Max(1, whole.Upper));
        double most = Math.Max(key.Share, rows.Upper / Math.Max(1, whole.Lower));
        return new Interval(key.Share, key.Share - least, most - key.Share);
    }

    private static XElement? Notes(KeyList<JoinKey> list, string none, string doubt)
    {
        string rest = (list.IsWhole ? "" : "at least ") + Wording.Count(list.More, "more key");
        string?[] notes =
        [
            list.Keys.Count > 0 ? null : list.IsSure ? none : "None was found.",
            list.More > 0 ? $"Get-JoinKey lists the rest: {rest}." : null,
            list.MayLackKeys ? "Not every key was counted exactly, so the list may lack keys." : null,
            list.Doubtful > 0 ? $"A key that is marked as not certain {doubt}." : null,
        ];
        return notes.Any(note => note is not null) ? Tag("p", string.Join(" ", notes.OfType<string>())) : null;
    }
}
