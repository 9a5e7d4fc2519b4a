using System.Runtime.CompilerServices;
using SkimSketch.Sources.Text;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sources.KeyValue;

/// <summary>How a log parts its pairs.</summary>
/// <param name="Separator">The byte between them, which blanks may follow.</param>
/// <param name="ValuesRunOn">Whether a value without quotes goes on up to the next pair, past any separator.</param>
internal sealed record PairDialect(byte Separator, bool ValuesRunOn)
{
    /// <summary>Whether values have the escapes of the Common Event Format.</summary>
    public bool IsCef { get; init; }

    /// <summary>Whether each pair is a quoted field of CSV, as FortiAnalyzer exports them: <c>"user=""ann"""</c>.</summary>
    public bool HasQuotedPairs { get; init; }
}

/// <summary>Walks the <c>key=value</c> pairs of a line. Text that is no pair, such as a syslog header, is passed over.</summary>
internal ref struct PairReader(ReadOnlySpan<byte> line, PairDialect dialect)
{
    // The audit log of Linux puts this control code between a record and the names that it adds for its numbers.
    private const byte GroupSeparator = 0x1D;

    private static readonly bool[] IsKeyPart =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value => value >= 0x80 || char.IsLetterOrDigit((char)value) || "_.-@/".Contains((char)value)),
    ];

    private readonly ReadOnlySpan<byte> _line = line;
    private readonly byte _separator = dialect.Separator;
    private readonly bool _valuesRunOn = dialect.ValuesRunOn;
    private readonly bool _hasQuotedPairs = dialect.HasQuotedPairs;
    private int _at;
    private bool _isInList;

    public int KeyStart { get; private set; }

    public int KeyEnd { get; private set; }

    public int ValueStart { get; private set; }

    public int ValueEnd { get; private set; }

    public bool IsQuoted { get; private set; }

    /// <summary>Whether a value opens a quote and never closes it.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>The word after the value, if that is no pair and may be more of the value; else empty.</summary>
    public readonly ReadOnlySpan<byte> LooseWord
    {
        [MethodImpl(Hot.Loop)]
        get
        {
            if (IsQuoted || _valuesRunOn || ValueEnd == ValueStart || ValueEnd + 1 >= _line.Length)
            {
                return default;
            }

            int end = ValueEnd + 1;
            while (end < _line.Length && IsKeyPart[_line[end]])
            {
                end++;
            }

            return end < _line.Length && _line[end] == '=' ? default : _line.Slice(ValueEnd + 1, end - ValueEnd - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        ReadOnlySpan<byte> line = _line;
        bool[] isKeyPart = IsKeyPart;
        int at = _at;
        int start = at;
        for (; (uint)at < (uint)line.Length; at++)
        {
            byte value = line[at];
            if (isKeyPart[value])
            {
                continue;
            }

            if (value == '=' && at > start && (start == 0 || line[start - 1] is not ((byte)'?' or (byte)'&')))
            {
                KeyStart = start;
                KeyEnd = at;
                ReadValue(at + 1);
                return true;
            }

            // Pairs inside a quoted message are part of it.
            bool opensMessage = value == '"' && !_hasQuotedPairs && (at == 0 || line[at - 1] == ' ');
            at = opensMessage ? Math.Max(at, Escapes.NextQuote(line, at + 1)) : at;
            start = at + 1;
        }

        return false;
    }

    // Where a separator is next, or the end of the line. Values are so short that calling IndexOf costs more than the search.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(ReadOnlySpan<byte> line, int from, byte value)
    {
#if NET
        for (; from + Vector128<byte>.Count <= line.Length; from += Vector128<byte>.Count)
        {
            Vector128<byte> bytes = Vector128.Create(line.Slice(from));
            uint found = (
                Vector128.Equals(bytes, Vector128.Create(value)) | Vector128.Equals(bytes, Vector128.Create(GroupSeparator))
            ).ExtractMostSignificantBits();
            if (found != 0)
            {
                return from + BitOperations.TrailingZeroCount(found);
            }
        }
#endif

        while (from < line.Length && line[from] != value && line[from] != GroupSeparator)
        {
            from++;
        }

        return from;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadValue(int start)
    {
        ReadOnlySpan<byte> line = _line;
        if (_hasQuotedPairs)
        {
            ReadRestOfField(start);
            return;
        }

        IsQuoted = start < line.Length && line[start] is (byte)'"' or (byte)'\'' && TryReadQuoted(start);
        if (IsQuoted)
        {
            return;
        }

        int end = Next(line, start, _separator);
        end = _valuesRunOn ? EndOfLongValue(end) : end;
        ValueStart = start;
        ValueEnd = _isInList && end > start && line[end - 1] == '\'' ? end - 1 : end;
        _at = end + 1;
    }

    [MethodImpl(Hot.Loop)]
    private bool TryReadQuoted(int open)
    {
        bool isDouble = _line[open] == '"';
        int close = isDouble ? Escapes.NextQuote(_line, open + 1) : _line.Slice(open + 1).IndexOf((byte)'\'') + open + 1;

        // A writer that escapes nothing ends a folder's path in a backslash.
        close = close < 0 && _line.Slice(open + 1).IndexOf((byte)'"') is var plain and >= 0 ? open + 1 + plain : close;
        if (close <= open)
        {
            IsCutShort |= isDouble;
            return false;
        }

        ValueStart = open + 1;
        ValueEnd = close;

        // The audit log of Linux has a list of pairs in single quotes.
        bool opensList = !isDouble && StartsPair(open + 1);
        _isInList |= opensList;
        _at = opensList ? open + 1 : close + 1;
        return true;
    }

    // The field ends at the first quote that is not doubled. A value's own quotes are doubled.
    private void ReadRestOfField(int start)
    {
        int close = Next(_line, start, (byte)'"');
        while (close + 1 < _line.Length && _line[close + 1] == '"')
        {
            close = Next(_line, close + 2, (byte)'"');
        }

        IsCutShort |= close == _line.Length;
        int quotes = _line.Slice(start, close - start) is [(byte)'"', _, .., _, (byte)'"'] ? 2 : 0;
        ValueStart = start + quotes;
        ValueEnd = close - quotes;
        IsQuoted = true;
        _at = close + 1;
    }

    [MethodImpl(Hot.Loop)]
    private readonly int EndOfLongValue(int end)
    {
        while (end < _line.Length && !StartsPair(end + 1))
        {
            end = Next(_line, end + 1, _separator);
        }

        return end == _line.Length && _line[end - 1] == _separator ? end - 1 : end;
    }

    [MethodImpl(Hot.Loop)]
    private readonly bool StartsPair(int at)
    {
        while (at < _line.Length && _line[at] == ' ')
        {
            at++;
        }

        int start = at;
        while (at < _line.Length && IsKeyPart[_line[at]])
        {
            at++;
        }

        return at > start && at < _line.Length && _line[at] == '=';
    }
}
