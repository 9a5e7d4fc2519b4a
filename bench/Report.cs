using System.Globalization;

namespace SkimSketch.Bench;

/// <summary>Prints Markdown tables, and counts the targets that were met and missed.</summary>
internal sealed class Report
{
    private int _met;

    public int Missed { get; private set; }

    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n### {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Three significant digits, without an exponent.</summary>
    public static string Figure(double value) =>
        !double.IsFinite(value) ? "–"
        : value == 0 ? "0"
        : value.ToString($"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 5)}", CultureInfo.InvariantCulture);

    public string AtLeast(double value, double target) => Judge(value, value >= target);

    public string AtMost(double value, double target) => Judge(value, !(value > target));

    public void Summarise() => Console.WriteLine($"\n{_met} targets met, {Missed} missed");

    private string Judge(double value, bool isMet)
    {
        _met += isMet ? 1 : 0;
        Missed += isMet ? 0 : 1;
        return isMet ? Figure(value) : $"**{Figure(value)} (missed)**";
    }
}
