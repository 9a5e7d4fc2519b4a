using System.Xml.Linq;
using SkimSketch.Estimation;
using SkimSketch.Planning;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>The report on the join of two sides.</summary>
internal sealed class JoinPage(JoinSurvey survey)
{
    private JoinEstimate Answer => survey.Answer;

    private SideSurvey[] Sides => survey.Right is null ? [survey.Left] : [survey.Left, survey.Right];

    public byte[] Write(IEnumerable<string> warnings)
    {
        IEnumerable<JoinKey> keys = Sides.Select(side => side.UnmatchedKeys)
            .Append(survey.HeaviestKeys)
            .SelectMany(list => list?.Keys ?? []);
        bool isExact =
            Answer.IsExact
            && survey.InnerRows.IsExact
            && Sides.All(side => side.Unmatched?.IsExact != false)
            && keys.All(key => key.IsExact);
        bool areFiles = Sides.All(side => side.Table is { Name: null, Title.Length: > 0 } && NameOf(side) == side.Table.Title);
        string other = survey.Right is null ? "itself" : NameOf(survey.Right);
        string? tables = areFiles ? $"{NameOf(survey.Left)} and {other}" : null;
        return Page(
            "join",
            $"{Wording.Sentence(Answer, tables)}.",
            Tag("p", string.Join(" ", [Figures.Legend(isExact, Answer.Confidence), .. Answer.Stacked])),
            Warnings(warnings),
            Size(),
            Tag("div", ("class", "pair"), Sides.Select(Side)),
            KeySections.Heaviest(survey.HeaviestKeys, survey.InnerRows),
            Tag("div", ("class", "pair"), Sides.Select(side => KeySections.Unmatched(IdOf(side), NameOf(side), side)))
        );
    }

    private string IdOf(SideSurvey side) => ReferenceEquals(side, survey.Left) ? "left" : "right";

    private string NameOf(SideSurvey side)
    {
        bool isOwn = TitleOf(side).Length > 0 && Sides.Count(other => TitleOf(other) == TitleOf(side)) == 1;
        return isOwn ? TitleOf(side) : $"the {IdOf(side)} side";

        // One file's name does not stand for several, nor a column's for its table.
        static string TitleOf(SideSurvey side) =>
            side.Sketch.Name != side.Sketch.Property ? side.Sketch.Name
            : side.Table.Inputs.Count == 1 ? side.Table.Title
            : "";
    }

    private XElement Size()
    {
        List<Figure> figures =
        [
            .. Sides.Select(side => new Figure($"Rows of {NameOf(side)}", Interval.Exactly(side.Rows), "none")),
        ];
        bool countsRows = Answer.Aggregate == JoinAggregate.Count;
        figures.Add(
            countsRows
                ? new Figure($"Rows of the {Wording.JoinName(Answer.JoinType)}", Answer.Bounds!.Value, "main")
                : new Figure("Rows of the inner join", survey.InnerRows, "main")
        );
        double most = figures.Max(figure => figure.Amount.Upper);
        return Section(
            "size",
            "Size",
            List(
                figures,
                new("", figure => figure.Name, "text"),
                new("", figure => Figures.Range(figure.Amount)),
                new("", figure => Charts.Bar(figure.Amount.Over(most), figure.Colour), "picture broad")
            ),
            Answer is { IsExact: false, Bounds: { } bounds } && (bounds.Lower > 0 || bounds.Upper < 0)
                ? Tag("p", $"Within the range of {Figures.Range(bounds)}, the best estimate is {Wording.Number(bounds.Value)}.")
                : null
        );
    }

    private XElement Side(SideSurvey side)
    {
        Sketch sketch = side.Sketch;
        List<Figure> figures = [];
        if (side.Unmatched is { } unmatched)
        {
            figures.Add(new Figure("With a partner", Interval.Exactly(side.Rows) - unmatched, "main"));
            figures.Add(new Figure("Without a partner", unmatched, "miss"));
        }

        if (sketch.NullCount != 0)
        {
            string name = side.Unmatched is null ? "With an empty key" : "Of those, with an empty key";
            figures.Add(new Figure(name, Interval.Exactly(sketch.NullCount), "none"));
        }

        string key = sketch.Property.Length > 0 ? $" The key is {sketch.Property}." : "";
        string source = $"Read from {(side.Table.IsSketched ? "a sketch" : side.Table.Source)}.{key}";
        string filter = side.Table.Where is { } where ? $" ({where})" : "";
        return Section(
            IdOf(side),
            $"Rows of {NameOf(side)}",
            List(
                figures,
                new("", figure => figure.Name, "text"),
                new("", figure => Figures.Range(figure.Amount)),
                new("", figure => Figures.Percent(figure.Amount.Over(side.Rows))),
                new("", figure => Charts.Bar(figure.Amount.Over(side.Rows), figure.Colour), "picture")
            ),
            Tag("p", source),
            sketch.FilteredCount == 0 ? null : Tag("p", $"A filter{filter} left out {Rows(sketch.FilteredCount)}."),
            sketch.SkippedCount == 0 ? null : Tag("p", $"{Rows(sketch.SkippedCount)} gave no key, and counted nowhere.")
        );

        static string Rows(long count) => Wording.Count(count, "row");
    }

    private sealed record Figure(string Name, Interval Amount, string Colour);
}
