using System.Globalization;

namespace SkimSketch.Sketches;

/// <summary>What divides rows into groups.</summary>
internal sealed class Grouping
{
    public const int MostGroups = 10_000;

    public static readonly TimeSpan LongestInterval = TimeSpan.FromDays(36_525);

    // A Monday, so that weeks start on one.
    private static readonly long Origin = new DateTime(2000, 1, 3).Ticks;

    private Grouping(IReadOnlyList<string> fields, TimeSpan? interval)
    {
        Fields = fields;
        Interval = interval;
        Text = string.Join(", ", fields) + (interval is null ? "" : FormattableString.Invariant($" per {interval:c}"));
    }

    public IReadOnlyList<string> Fields { get; }

    /// <summary>The length of the buckets that dates are cut into.</summary>
    public TimeSpan? Interval { get; }

    /// <summary>A fixed spelling, such as <c>Time, Host per 01:00:00</c>.</summary>
    public string Text { get; }

    /// <summary>Null if nothing is named.</summary>
    /// <exception cref="SketchException">The interval is not usable.</exception>
    public static Grouping? Of(IReadOnlyList<string>? fields, TimeSpan? interval)
    {
        if (fields is null or [])
        {
            return interval is null
                ? null
                : throw SketchException.InvalidOption(
                    "-Interval cuts a date column into buckets. Name the column with -GroupBy."
                );
        }

        return interval is not { } span
            || (span.Ticks > 0 && span.Ticks % TimeSpan.TicksPerSecond == 0 && span <= LongestInterval)
            ? new Grouping([.. fields], interval)
            : throw SketchException.InvalidOption(
                FormattableString.Invariant($"-Interval is {span:c}, and must be whole seconds, from one second to a century. ")
                    + "Write it as hours:minutes:seconds, such as 0:15:0, or as days: 7.00:00:00."
            );
    }

    public bool IsSameAs(Grouping? other) => string.Equals(Text, other?.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The start of an instant's bucket.</summary>
    public long BucketOf(long ticks)
    {
        long length = Interval!.Value.Ticks;
        long into = (ticks - Origin) % length;
        return Math.Max(0, ticks - (into < 0 ? into + length : into));
    }

    public string NameOfBucket(long start) =>
        new DateTime(Math.Min(start, DateTime.MaxValue.Ticks)).ToString(
            Interval!.Value.Ticks % TimeSpan.TicksPerDay == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss'Z'",
            CultureInfo.InvariantCulture
        );
}
