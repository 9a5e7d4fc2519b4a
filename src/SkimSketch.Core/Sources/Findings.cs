using System.Globalization;
using System.Text.RegularExpressions;

namespace SkimSketch.Sources;

/// <summary>A reading that may be wrong. Only the first of each kind in a source becomes a warning.</summary>
/// <param name="Kind">Tells doubts apart.</param>
/// <param name="Position">The place of the row, or null if it is about the whole source.</param>
/// <param name="Message">The warning, which the place is put in front of.</param>
internal sealed record Doubt(string Kind, int? Position, string Message)
{
    /// <summary>If set, it is no doubt unless this row of the batch passes the filter.</summary>
    public int? Row { get; init; }
}

/// <summary>
/// The bad rows and doubts of one batch. They travel with it, since a batch that was parsed ahead may still be thrown away.
/// </summary>
internal sealed class Findings
{
    /// <summary>Bad rows are reported one by one up to this many.</summary>
    public const int MostListed = 10;

    private const int MostTimeouts = 3;
    private const int MostRowDoubts = 100;

    private readonly HashSet<int> _badPositions = [];
    private readonly List<(int Position, SketchException Error)> _firstBadRows = [];
    private readonly List<Doubt> _doubts = [];
    private int _timeouts;

    /// <summary>A row counts once, however many of its fields are at fault.</summary>
    public int BadRows => _badPositions.Count;

    /// <summary>In the order of their rows.</summary>
    public IReadOnlyList<(int Position, SketchException Error)> FirstBadRows => _firstBadRows;

    public IReadOnlyList<Doubt> Doubts => _doubts;

    public void AddBadRow(int position, SketchException reason)
    {
        if (!_badPositions.Add(position))
        {
            return;
        }

        // Columns are worked on one after another, so rows do not arrive in order.
        int index = _firstBadRows.Count;
        while (index > 0 && _firstBadRows[index - 1].Position > position)
        {
            index--;
        }

        _firstBadRows.Insert(index, (position, reason));
        if (_firstBadRows.Count > MostListed)
        {
            _firstBadRows.RemoveAt(MostListed);
        }
    }

    public bool HasDoubt(string kind)
    {
        foreach (Doubt doubt in _doubts)
        {
            if (doubt.Kind == kind)
            {
                return true;
            }
        }

        return false;
    }

    public void AddDoubt(string kind, int? position, string message)
    {
        if (!HasDoubt(kind))
        {
            _doubts.Add(new Doubt(kind, position, message));
        }
    }

    /// <summary>Adds a doubt about one row, which holds only if the row is kept.</summary>
    public void AddRowDoubt(string kind, int row, int position, string message)
    {
        if (_doubts.Count < MostRowDoubts)
        {
            _doubts.Add(new Doubt(kind, position, message) { Row = row });
        }
    }

    /// <summary>
    /// Why a row on which a pattern timed out is bad. Several mean that the pattern is at fault, and would cost a second each
    /// to the end, so then this throws.
    /// </summary>
    public SketchException SlowRow(RegexMatchTimeoutException timeout)
    {
        var reason = new SketchException(
            SketchError.PatternTimeout,
            $"The pattern {Display.Quote(timeout.Pattern)} timed out after "
                + $"{timeout.MatchTimeout.TotalSeconds.ToString(CultureInfo.InvariantCulture)} s on "
                + $"{Display.Quote(timeout.Input)}. Rewrite it without nested repeats such as (a+)+.",
            timeout
        );
        _timeouts++;
        return _timeouts < MostTimeouts ? reason : throw reason;
    }

    public void Clear()
    {
        _badPositions.Clear();
        _firstBadRows.Clear();
        _doubts.Clear();
    }
}
