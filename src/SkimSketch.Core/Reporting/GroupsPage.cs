using SkimSketch.Estimation;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>The report on one question, group by group. Answers that have no group go by their key.</summary>
internal static class GroupsPage
{
    public static byte[] Write(IReadOnlyList<JoinEstimate> answers)
    {
        JoinEstimate first = answers[0];
        if (answers.Any(answer => Question(answer) != Question(first)))
        {
            throw SketchException.InvalidOption(
                "The estimates differ in -JoinType, -Aggregate or -Confidence, so one chart cannot compare them. "
                    + "Write a report for each."
            );
        }

        bool haveOneKey = answers.All(answer => answer.Key == first.Key);
        bool isExact = answers.All(answer => answer.IsExact);
        double most = answers.Max(answer => answer.UpperBound ?? 0);
        string measure = first.Aggregate == JoinAggregate.Count ? "Rows" : first.AggregateName;
        string heading = $"{measure} by {(first.Group is null ? "key" : "group")}";
        IEnumerable<string> sources = answers.SelectMany(answer => new[] { answer.LeftSource, answer.RightSource });
        string read = string.Join(" and ", sources.Where(source => source.Length > 0).Distinct());
        return Page(
            "groups",
            Headline(answers, LabelOf, haveOneKey && first.Key.Length > 0 ? $" on {first.Key}" : ""),
            Tag("p", Figures.Legend(isExact, first.Confidence), read.Length > 0 ? $" Read from {read}." : null),
            Warnings(answers.SelectMany(answer => answer.Heard.Concat(answer.GetWarnings()))),
            Section(
                "groups",
                heading,
                isExact ? null : Tag("p", "A bar is the best estimate, and the line through it is the range."),
                Charts.Columns([.. answers.Select(answer => (LabelOf(answer), answer.Bounds))], heading),
                Table<JoinEstimate>(
                    answers,
                    new(first.Group is null ? "Key" : "Group", LabelOf, "text"),
                    new(measure, answer => answer.Bounds is { } bounds ? Figures.Range(bounds) : "no values"),
                    new("", answer => Charts.Bar(answer.Bounds?.Over(most) ?? Interval.Exactly(0), "main"), "picture broad")
                )
            )
        );

        string LabelOf(JoinEstimate answer) =>
            answer.Group is null ? answer.Key
            : haveOneKey ? Wording.GroupName(answer.Group)
            : $"{Wording.GroupName(answer.Group)} ({answer.Key})";
    }

    private static string Headline(IReadOnlyList<JoinEstimate> answers, Func<JoinEstimate, string> labelOf, string key)
    {
        JoinEstimate[] ranked = [.. answers.OrderByDescending(answer => answer.Estimate)];
        JoinEstimate top = ranked[0];
        if (ranked.Length == 1 || top.Estimate is null)
        {
            return $"{Wording.Sentence(top)}.";
        }

        // Another group may be as high, either exactly or within the bounds.
        bool isClear = !ranked.Skip(1).Any(other => other.UpperBound >= top.LowerBound);
        string rank = isClear ? "highest" : answers.All(answer => answer.IsExact) ? "at its highest" : "among the highest";
        string noun = top.Group is null ? "key" : "group";
        return $"Of {Wording.Count(ranked.Length, noun)}, the {Wording.JoinName(top.JoinType)}{key} "
            + $"is {rank} for the {noun} {labelOf(top)}, with {Wording.Amount(top)}.";
    }

    private static (JoinType, JoinAggregate, double) Question(JoinEstimate answer) =>
        (answer.JoinType, answer.Aggregate, answer.Confidence);
}
