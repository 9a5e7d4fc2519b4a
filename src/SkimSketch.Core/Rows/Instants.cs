using System.Globalization;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Rows;

/// <summary>Reads dates as ticks in UTC, for filters and buckets. One without a zone is taken to be in UTC.</summary>
internal sealed class Instants(CultureInfo? culture)
{
    private const int MostRemembered = 1 << 14;

    private static readonly long UnixEpoch = new DateTime(1970, 1, 1).Ticks;

    // Other spellings are slow to read and often repeated. They are known by a hash of their text.
    private readonly Dictionary<ulong, long?> _remembered = [];

    // The rows of a log repeat their neighbour's day.
    private int _lastDay = -1;
    private long _lastMidnight;

    public CultureInfo? Culture => culture;

    /// <summary>Whether a text is digits, with at most one point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsNumber(ReadOnlySpan<byte> text)
    {
        int points = 0;
        foreach (byte code in text)
        {
            if ((uint)(code - '0') > 9 && (code != '.' || ++points > 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The ticks of a constant; null if there is no such date.</summary>
    public static long? OfIso(string text) =>
        new Instants(null).TryRead(Encoding.UTF8.GetBytes(text), isInvariant: true, out long ticks) ? ticks : null;

    /// <param name="text">Trimmed, and not empty.</param>
    /// <param name="isInvariant">Whether it was written from a typed value, to which the culture does not apply.</param>
    /// <param name="ticks">The instant.</param>
    public bool TryRead(ReadOnlySpan<byte> text, bool isInvariant, out long ticks)
    {
        if (TryReadIso(text, out ticks) || TryReadUnixTime(text, out ticks))
        {
            return true;
        }

        ulong hash = XxHash3.HashToUInt64(text, isInvariant ? 1 : 0);
        if (!_remembered.TryGetValue(hash, out long? known))
        {
            if (_remembered.Count == MostRemembered)
            {
                _remembered.Clear();
            }

            known = DateText.TryParse(Utf8Text.Decode(text), isInvariant ? null : culture, out DateTime date) ? date.Ticks : null;
            _remembered.Add(hash, known);
        }

        ticks = known ?? 0;
        return known is not null;
    }

    // Seconds or milliseconds since 1970, from 2001 to 2096. Ten digits that spell a year, month, day and hour are left alone.
    private static bool TryReadUnixTime(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        bool hasFraction = text.Length > 11 && text[10] == '.';
        if (!(hasFraction || text.Length is 10 or 13) || text[0] is < (byte)'1' or > (byte)'3' || !IsNumber(text))
        {
            return false;
        }

        bool isHour =
            text.Length == 10
            && TwoDigits(text, 0) is 19 or 20
            && TwoDigits(text, 4) is >= 1 and <= 12
            && TwoDigits(text, 6) is >= 1 and <= 31
            && TwoDigits(text, 8) <= 23;
        if (isHour || (!hasFraction && text.IndexOf((byte)'.') >= 0))
        {
            return false;
        }

        long unit = 1_000_000_000 * TimeSpan.TicksPerSecond;
        foreach (byte code in text)
        {
            ticks += code == '.' ? 0 : unit * (code - '0');
            unit /= code == '.' ? 1 : 10;
        }

        ticks += UnixEpoch;
        return true;
    }

    // Negative, by far, unless both are digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<byte> text, int start)
    {
        uint tens = (uint)(text[start] - '0');
        uint ones = (uint)(text[start + 1] - '0');
        return tens <= 9 && ones <= 9 ? (int)((10 * tens) + ones) : -1_000_000;
    }

    /// <summary>Reads hh:mm or hh:mm:ss, a fraction, and Z or +hh:mm, as the ticks since midnight in UTC.</summary>
    [MethodImpl(Hot.Loop)]
    public static bool TryReadTime(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text.Length < 5 || text[2] != ':')
        {
            return false;
        }

        int end = text.Length >= 8 && text[5] == ':' ? 8 : 5;
        int hour = TwoDigits(text, 0);
        int minute = TwoDigits(text, 3);
        int second = end == 8 ? TwoDigits(text, 6) : 0;
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 59)
        {
            return false;
        }

        ticks = ((hour * 3600) + (minute * 60) + second) * TimeSpan.TicksPerSecond;
        if (end == 8 && text.Length > 9 && text[8] == '.')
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
