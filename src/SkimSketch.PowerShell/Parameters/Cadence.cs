using System.Diagnostics;
using System.Globalization;
using SkimSketch.Keys;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>When <c>-Every</c> calls for a snapshot: after so many rows, or with the first row after each interval.</summary>
internal sealed class Cadence
{
    private readonly long _rows = long.MaxValue;
    private readonly TimeSpan _interval = TimeSpan.MaxValue;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private long? _rowsAtLast;

    /// <summary>A whole number is a row count, although PowerShell would also convert it to a time span.</summary>
    public Cadence(object every)
    {
        string text = InvariantText.Of(Values.Unwrap(every)!);
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long rows) && rows > 0)
        {
            _rows = rows;
        }
        else if (
            !text.Contains(':')
            || !TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out _interval)
            || _interval <= TimeSpan.Zero
        )
        {
            throw SketchException.InvalidOption(
                $"-Every is {Display.Quote(text)} but must be a row count, such as 10000, or a time span, such as 0:0:5."
            );
        }
    }

    /// <summary>Whether a snapshot is due now that so many rows have been read; if so, the next wait begins.</summary>
    public bool Tick(long rows)
    {
        long since = rows - (_rowsAtLast ?? 0);
        if (since < _rows && (since == 0 || _clock.Elapsed < _interval))
        {
            return false;
        }

        _rowsAtLast = rows;
        _clock.Restart();
        return true;
    }

    public bool HasReported(long rows) => _rowsAtLast == rows;
}
