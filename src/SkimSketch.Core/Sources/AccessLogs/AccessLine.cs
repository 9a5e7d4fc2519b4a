using System.Runtime.CompilerServices;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.AccessLogs;

/// <summary>The columns of an access log, in their order.</summary>
internal enum AccessField
{
    Client,
    Ident,
    User,
    Time,
    Method,
    Path,
    Protocol,
    Status,
    Bytes,
    Referer,
    UserAgent,
}

/// <summary>
/// Cuts a line of an access log: <c>client ident user [time] "request" status bytes "referer" "agent"</c>. Servers put a host,
/// forwarded addresses or a syslog header in front of that, and fields of their own after it; those are passed over.
/// </summary>
internal sealed class AccessLine
{
    private readonly (int Start, int End)[] _fields = new (int, int)[(int)AccessField.UserAgent + 1];

    /// <summary>Whether the line that could not be cut has the start of another in it.</summary>
    public bool IsRunTogether { get; private set; }

    /// <summary>A field's bounds in the line that was cut last. One that it lacks is empty.</summary>
    public ref (int Start, int End) this[AccessField field] => ref _fields[(int)field];

    [MethodImpl(Hot.Loop)]
    public bool TryCut(ReadOnlySpan<byte> line)
    {
        Array.Clear(_fields, 0, _fields.Length);
        IsRunTogether = false;
        int open = FindTime(line, 0, out int close);
        if (open < 2 || line[open - 1] != ' ')
        {
            return false;
        }

        this[AccessField.Time] = (open + 1, close);
        IsRunTogether = FindTime(line, close, out int second) >= 0 && line.Slice(second).StartsWith("] \""u8);
        return !IsRunTogether
            && (
                line.Slice(close).StartsWith("] \""u8) || !IsAddressWithPort(line.Slice(0, open - 1))
                    ? TryCutClient(line.Slice(0, open - 1)) && TryCutResponse(line, close + 1)
                    : TryCutProxyLine(line, open - 1, close + 1)
            );
    }

    private static bool IsDigit(byte value) => (uint)(value - '0') <= 9;

    private static bool IsNumber(ReadOnlySpan<byte> text)
    {
        foreach (byte value in text)
        {
            if (!IsDigit(value))
            {
                return text is [(byte)'-'];
            }
        }

        return !text.IsEmpty;
    }

    // [10/Oct/2026:13:55:36 -0700], or ISO 8601. Returns where its bracket opens, or -1.
    [MethodImpl(Hot.Loop)]
    private static int FindTime(ReadOnlySpan<byte> line, int from, out int close)
    {
        while (line.Slice(from).IndexOf((byte)'[') is var found and >= 0 && line.Length - from - found > 20)
        {
            from += found + 1;
            ReadOnlySpan<byte> time = line.Slice(from);
            bool isTime =
                (time[2] == '/' && time[6] == '/' && time[11] == ':') || (time[4] == '-' && time[7] == '-' && time[13] == ':');
            if (isTime && IsDigit(time[0]) && time.IndexOf((byte)']') is var length and > 0 and < 40)
            {
                close = from + length;
                return from - 1;
            }
        }

        close = 0;
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWord(ReadOnlySpan<byte> text, int start)
    {
        while (start < text.Length && text[start] != ' ')
        {
            start++;
        }

        return start;
    }

    // A time of day has colons too, and a virtual host has a port.
    private static bool IsAddress(ReadOnlySpan<byte> word) =>
        word.IndexOf((byte)':') < 0
            ? word.Count((byte)'.') == 3 && IsDigit(word[0]) && IsDigit(word[^1])
            : word.IndexOf("::"u8) >= 0 || word.Count((byte)':') == 7;

    private static bool IsAddressWithPort(ReadOnlySpan<byte> front) =>
        front.Slice(front.LastIndexOf((byte)' ') + 1) is var word
        && word.LastIndexOf((byte)':') is var colon and > 0
        && IsNumber(word.Slice(colon + 1))
        && IsAddress(word.Slice(0, colon));

    // Old servers do not escape quotes, so only one before a blank closes a field.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClosingQuote(ReadOnlySpan<byte> line, int open)
    {
        int close = Escapes.NextQuote(line, open + 1);
        while (close >= 0 && close + 1 < line.Length && line[close + 1] > ' ')
        {
            close = Escapes.NextQuote(line, close + 1);
        }

        return close;
    }

    // The user is whatever the client sent, blanks included, so the ident's dash is what to go by.
    [MethodImpl(Hot.Loop)]
    private bool TryCutClient(ReadOnlySpan<byte> front)
    {
        int end = front.IndexOf((byte)' ');
        int dash =
            end < 0 ? -1
            : front.Slice(end).StartsWith(" - "u8) ? end
            : front.IndexOf(" - "u8);
        if (dash < 0)
        {
            int identEnd = end < 0 ? front.Length : EndOfWord(front, end + 1);
            this[AccessField.Client] = (0, end);
            this[AccessField.Ident] = (end + 1, identEnd);
            this[AccessField.User] = (identEnd + 1, front.Length);
            return identEnd < front.Length && EndOfWord(front, identEnd + 1) == front.Length && front[end - 1] != ',';
        }

        (int start, int stop) = dash == end ? (0, end) : FindClient(front.Slice(0, dash));
        this[AccessField.Client] = (start, stop);
        this[AccessField.Ident] = (dash + 1, dash + 2);

        // Where an empty field of forwarded addresses is in front, there are more dashes.
        int user = dash + 3;
        user += front.Slice(user).StartsWith("- "u8) ? 2 : 0;
        user +=
            front.Slice(user) is [(byte)'[', ..] && front.Slice(user).IndexOf("] - "u8) is var skipped and > 0 ? skipped + 4 : 0;
        this[AccessField.User] = front.Slice(user).SequenceEqual("\"\""u8) ? default : (user, front.Length);
        return front.Slice(start, stop - start).IndexOfAny((byte)'"', (byte)',', (byte)'\t') < 0 || TryUnquoteClient(front);
    }

    private bool TryUnquoteClient(ReadOnlySpan<byte> front)
    {
        (int start, int end) = this[AccessField.Client];
        bool isQuoted = end - start > 2 && front[start] == '"' && front[end - 1] == '"';
        (start, end) = isQuoted ? (start + 1, end - 1) : (start, end);
        end = front.Slice(start, end - start).IndexOf((byte)',') is var comma and > 0 ? start + comma : end;
        this[AccessField.Client] = (start, end);
        return IsAddress(front.Slice(start, end - start));
    }

    // The first address after any syslog tag; else the last word.
    private static (int Start, int End) FindClient(ReadOnlySpan<byte> front)
    {
        int tag = front.LastIndexOf(": "u8);
        for (
            int start = tag > 0 && front[tag - 1] != ':' ? tag + 2 : 0;
            start < front.Length;
            start = EndOfWord(front, start) + 1
        )
        {
            int end = EndOfWord(front, start);
            int from = front[start] == '"' ? start + 1 : start;
            end -= end > from && front[end - 1] is (byte)',' or (byte)'"' ? 1 : 0;
            if (end > from && IsAddress(front.Slice(from, end - from)))
            {
                return (from, end);
            }
        }

        return (front.LastIndexOf((byte)' ') + 1, front.Length);
    }

    // The request is the quoted field that a status follows.
    [MethodImpl(Hot.Loop)]
    private bool TryCutResponse(ReadOnlySpan<byte> line, int from)
    {
        int open = line.Slice(from).StartsWith(" \""u8) ? from + 1 : Escapes.NextQuote(line, from);
        int close = open < 0 ? -1 : ClosingQuote(line, open);
        while (close >= 0 && !TryCutStatus(line, close + 2))
        {
            bool isNextField = line.Slice(close).StartsWith("\" \""u8);
            open = isNextField ? close + 2 : open;
            close = ClosingQuote(line, isNextField ? open : close);
        }

        if (close < 0)
        {
            return false;
        }

        CutRequest(line, open + 1, close);
        int at = this[AccessField.Bytes].End;
        for (
            AccessField field = AccessField.Referer;
            field <= AccessField.UserAgent && line.Slice(at).StartsWith(" \""u8);
            field++
        )
        {
            close = ClosingQuote(line, at + 1);
            if (close < 0)
            {
                return false;
            }

            this[field] = (at + 2, close);
            at = close + 1;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryCutStatus(ReadOnlySpan<byte> line, int start)
    {
        int end = EndOfWord(line, start);
        if (end >= line.Length || end - start > 3 || !IsNumber(line.Slice(start, end - start)))
        {
            return false;
        }

        int bytesEnd = EndOfWord(line, end + 1);
        this[AccessField.Status] = (start, end);
        this[AccessField.Bytes] = (end + 1, bytesEnd);
        return IsNumber(line.Slice(end + 1, bytesEnd - end - 1));
    }

    // What is no request, such as a TLS handshake sent to port 80, has no method, path or protocol.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CutRequest(ReadOnlySpan<byte> line, int start, int end)
    {
        int blank = start;
        while (blank < end && ((uint)((line[blank] | 0x20) - 'a') < 26 || line[blank] is (byte)'-' or (byte)'_'))
        {
            blank++;
        }

        if (blank == start || blank == end || line[blank] != ' ')
        {
            return;
        }

        int last = end - 1;
        while (line[last] != ' ')
        {
            last--;
        }

        bool hasProtocol = last > blank && end - last > 6 && line[last + 5] == '/';
        this[AccessField.Method] = (start, blank);
        this[AccessField.Path] = (blank + 1, hasProtocol ? last : end);
        this[AccessField.Protocol] = hasProtocol ? (last + 1, end) : default;
    }

    // HAProxy: client:port [time] frontend backend/server timers status bytes ... "request"
    private bool TryCutProxyLine(ReadOnlySpan<byte> line, int clientEnd, int from)
    {
        ReadOnlySpan<byte> front = line.Slice(0, clientEnd);
        this[AccessField.Client] = (front.LastIndexOf((byte)' ') + 1, front.LastIndexOf((byte)':'));
        for (int word = 0; word < 3 && from < line.Length; word++)
        {
            from = EndOfWord(line, from + 1);
        }

        int open = line.LastIndexOf(" \""u8) + 1;
        if (open <= from || !(TryCutStatus(line, from + 1) || line.Slice(from).StartsWith(" -1 "u8)))
        {
            return false;
        }

        // It cuts a long request short, closing quote and all.
        CutRequest(line, open + 1, line[^1] == '"' && line.Length > open + 1 ? line.Length - 1 : line.Length);
        return true;
    }
}
