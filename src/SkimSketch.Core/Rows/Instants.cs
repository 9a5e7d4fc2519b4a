using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;

namespace SkimSketch.Rows;

/// <summary>Reads dates as ticks in UTC, for filters and buckets. One without a zone is taken to be in UTC.</summary>
internal sealed class Instants(CultureInfo? culture)
{
    // Seconds or milliseconds since 1970, from 2001 on. Ten digits that spell a year, month, day and hour are left alone.
    private static readonly Regex UnixTime = new(
        @"^(?!(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9][0-2][0-9]$)[1-3][0-9]{9}(?:\.[0-9]{1,9}|(?<milliseconds>[0-9]{3}))?$"
    );

    private static readonly long UnixEpoch = new DateTime(1970, 1, 1).Ticks;

    // The rows of a log repeat their neighbour's day, and often its whole time.
    private readonly ByteBuffer _lastText = new();
    private long? _lastTicks;
    private int _lastDay = -1;
    private long _lastMidnight;

    /// <summary>The ticks of a constant; null if there is no such date.</summary>
    public static long? OfIso(string text) =>
        new Instants(null).TryRead(Encoding.UTF8.GetBytes(text), isInvariant: true, out long ticks) ? ticks : null;

    /// <param name="text">Trimmed, and not empty.</param>
    /// <param name="isInvariant">Whether it was written from a typed value, to which the culture does not apply.</param>
    /// <param name="ticks">The instant.</param>
    public bool TryRead(ReadOnlySpan<byte> text, bool isInvariant, out long ticks)
    {
        if (TryReadIso(text, out ticks))
        {
            return true;
        }

        if (!text.SequenceEqual(_lastText.Span))
        {
            _lastText.Clear();
            _lastText.Append(text);
            _lastTicks = ReadOther(Utf8Text.Decode(text), isInvariant ? null : culture);
        }

        ticks = _lastTicks ?? 0;
        return _lastTicks is not null;
    }

    private static long? ReadOther(string text, CultureInfo? culture)
    {
        if (UnixTime.Match(text) is { Success: true } unix)
        {
            long unit = unix.Groups["milliseconds"].Success ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerSecond;
            return UnixEpoch + (long)(decimal.Parse(text, CultureInfo.InvariantCulture) * unit);
        }

        return DateText.TryParse(text, culture, out DateTime date) ? date.Ticks : null;
    }

    // Negative, by far, unless both are digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<byte> text, int start)
    {
        uint tens = (uint)(text[start] - '0');
        uint ones = (uint)(text[start + 1] - '0');
        return tens <= 9 && ones <= 9 ? (int)((10 * tens) + ones) : -1_000_000;
    }

    // hh:mm:ss, a fraction, and Z or +hh:mm.
    private static bool TryReadTime(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text.Length < 8 || text[2] != ':' || text[5] != ':')
        {
            return false;
        }

        int hour = TwoDigits(text, 0);
        int minute = TwoDigits(text, 3);
        int second = TwoDigits(text, 6);
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 59)
        {
            return false;
        }

        ticks = ((hour * 3600) + (minute * 60) + second) * TimeSpan.TicksPerSecond;
        int end = 8;
        if (text.Length > 9 && text[8] == '.')
        {
            long unit = TimeSpan.TicksPerSecond;
            for (end = 9; end < text.Length && (uint)(text[end] - '0') <= 9; end++)
            {
                unit /= 10;
                ticks += unit * (text[end] - '0');
            }
        }

        ReadOnlySpan<byte> zone = text.Slice(end);
        if (zone is not [(byte)'+' or (byte)'-', _, _, (byte)':', _, _])
        {
            return zone is [] or [(byte)'Z'];
        }

        int minutes = (60 * TwoDigits(zone, 1)) + TwoDigits(zone, 4);
        ticks += (zone[0] == '-' ? minutes : -minutes) * TimeSpan.TicksPerMinute;
        return minutes is >= 0 and <= 14 * 60;
    }

    // The common spellings of ISO 8601, without making a string.
    [MethodImpl(Hot.Loop)]
    private bool TryReadIso(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text.Length < 10 || text[4] != '-' || text[7] != '-')
        {
            return false;
        }

        int year = (100 * TwoDigits(text, 0)) + TwoDigits(text, 2);
        int month = TwoDigits(text, 5);
        int day = TwoDigits(text, 8);
        if (year is < 2 or > 9998 || month is < 1 or > 12 || day is < 1 or > 31)
        {
            return false;
        }

        int code = (year << 9) | (month << 5) | day;
        if (code != _lastDay)
        {
            if (day > DateTime.DaysInMonth(year, month))
            {
                return false;
            }

            _lastDay = code;
            _lastMidnight = new DateTime(year, month, day).Ticks;
        }

        bool isRead = text.Length == 10 || (text[10] is (byte)'T' or (byte)' ' && TryReadTime(text.Slice(11), out ticks));
        ticks += _lastMidnight;
        return isRead;
    }
}
