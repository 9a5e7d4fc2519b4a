using System.Xml.Linq;
using SkimSketch.Estimation;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>Bars with their bounds. Lengths across are percentages, so a chart stretches and its text does not.</summary>
internal static class Charts
{
    private const int BarHeight = 12;
    private const int PlotTop = 20;
    private const int PlotHeight = 220;

    // As many as fit across a screen of 400 pixels.
    private const int LettersAcross = 46;

    /// <summary>One bar, whose full length is a share of 1. It repeats a figure that stands beside it as text.</summary>
    public static XElement Bar(Interval share, string colour)
    {
        // Any share above zero shows.
        double length = share.Value > 0 ? Math.Max(0.005, share.Value) : 0;
        return Tag(
            "svg",
            ("width", "100%"),
            ("height", BarHeight),
            ("aria-hidden", "true"),
            Tag("rect", ("class", "track"), ("width", "100%"), ("height", BarHeight)),
            Tag("rect", ("class", colour), ("width", Across(length)), ("height", BarHeight)),
            share.IsExact ? null : Line("bounds", share.Lower, BarHeight / 2, share.Upper, BarHeight / 2)
        );
    }

    /// <summary>One upright bar for each label, from zero, with a line from its lower bound to its upper.</summary>
    public static XElement Columns(IReadOnlyList<(string Label, Interval? Amount)> bars, string description)
    {
        Interval[] amounts = [Interval.Exactly(0), .. bars.Select(bar => bar.Amount).OfType<Interval>()];
        double step = RoundStep(amounts.Max(amount => amount.Upper) - amounts.Min(amount => amount.Lower));
        int lowest = (int)Math.Floor(amounts.Min(amount => amount.Lower) / step);
        int highest = Math.Max(lowest + 1, (int)Math.Ceiling(amounts.Max(amount => amount.Upper) / step));
        double[] ticks = [.. Enumerable.Range(lowest, highest - lowest + 1).Select(tick => tick * step)];

        // The bars leave a margin for the scale, which is as wide as it must be on a narrow screen.
        double margin = Math.Min(0.4, 0.022 * ticks.Max(tick => Wording.Number(tick).Length));
        double width = (1 - margin) / bars.Count;
        return Tag(
            "svg",
            ("class", "chart"),
            ("width", "100%"),
            ("height", PlotTop + PlotHeight + 24),
            ("role", "img"),
            ("aria-label", description),
            ticks.Select(tick => Line("grid", 0, Y(tick), 1, Y(tick))),
            ticks.Select(tick => Tag("text", ("y", Y(tick) - 4), Wording.Number(tick))),
            bars.Select((bar, index) => bar.Amount is { } amount ? Column(bar.Label, amount, margin + (index * width)) : null),
            BarLabels([.. bars.Select(bar => Labels.Brief(bar.Label))], margin)
        );

        double Y(double value) => PlotTop + (PlotHeight * (highest - (value / step)) / (highest - lowest));

        XElement Column(string label, Interval amount, double left) =>
            Tag(
                "g",
                Tag("title", $"{label}: {Figures.Range(amount)}"),
                Tag(
                    "rect",
                    ("class", "main"),
                    ("x", Across(left + (0.1 * width))),
                    ("width", Across(0.8 * width)),
                    ("y", Y(Math.Max(0, amount.Value))),
                    ("height", Math.Abs(Y(amount.Value) - Y(0)))
                ),
                amount.IsExact ? null : Line("bounds", left + (width / 2), Y(amount.Lower), left + (width / 2), Y(amount.Upper))
            );
    }

    /// <summary>A step of 1, 2 or 5 times a power of ten that cuts a range into at most five parts.</summary>
    private static double RoundStep(double range)
    {
        double least = range > 0 ? range / 5 : 1;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * Array.Find([1, 2, 5, 10, 20], multiple => multiple * power >= least);
    }

    /// <summary>A label under each bar if all fit on a narrow screen, else under the first and the last.</summary>
    private static IEnumerable<XElement> BarLabels(string[] labels, double margin)
    {
        int letters = (int)((1 - margin) * LettersAcross);
        if (labels.Length * (labels.Max(Labels.Width) + 1) <= letters)
        {
            double width = (1 - margin) / labels.Length;
            return labels.Select((label, index) => Label(label, margin + ((index + 0.5) * width), "middle"));
        }

        XElement first = Label(Labels.Fit(labels[0], letters / 2), margin, "start");
        return labels.Length == 1 ? [first] : [first, Label(Labels.Fit(labels[^1], letters / 2), 1, "end")];
    }

    private static XElement Label(string text, double x, string anchor) =>
        Tag("text", ("x", Across(x)), ("y", PlotTop + PlotHeight + 18), ("text-anchor", anchor), text);

    private static XElement Line(string kind, double x1, double y1, double x2, double y2) =>
        Tag("line", ("class", kind), ("x1", Across(x1)), ("y1", y1), ("x2", Across(x2)), ("y2", y2));

    private static string Across(double share) => FormattableString.Invariant($"{100 * Numbers.Clamp(share, 0, 1):0.####}%");
}
