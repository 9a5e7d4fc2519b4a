using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Rows.Filters;

/// <summary>A pattern of PowerShell's <c>-like</c>, matched on UTF-8 so that filtering a file makes no strings.</summary>
internal sealed class Wildcard
{
    // Each step is a set of ranges of code points; null is a star.
    private readonly List<(int Low, int High)[]?> _steps = [];

    private readonly string _pattern;

    // For abc, abc*, *abc and *abc*, if the text between the stars is ASCII: that text in lower case.
    private readonly byte[]? _literal;
    private readonly bool _startsOpen;
    private readonly bool _endsOpen;

    public Wildcard(string pattern)
    {
        _pattern = pattern;
        _startsOpen = pattern is ['*', ..];
        _endsOpen = pattern is [.., '*'];
        string middle = pattern.Trim('*');
        bool isLiteral = middle.All(code => code is < '\x80' and not ('*' or '?' or '[' or '`'));
        _literal = isLiteral ? [.. middle.Select(code => (byte)TextNormalizer.Fold(code))] : null;
        Queue<int> codes = [];
        for (ReadOnlySpan<byte> text = Encoding.UTF8.GetBytes(pattern); !text.IsEmpty;)
        {
            codes.Enqueue(Utf8Text.Read(text, out int length));
            text = text.Slice(length);
        }

        while (codes.Count > 0)
        {
            int code = codes.Dequeue();
            _steps.Add(
                code switch
                {
                    '*' => null,
                    '?' => [(int.MinValue, int.MaxValue)],
                    '[' => ReadSet(codes)
                        ?? throw new SketchException(
                            SketchError.InvalidPattern,
                            $"The wildcard {Display.Quote(pattern)} in -Where has a [ that is empty or not closed. "
                                + "Write `[ for a bracket itself."
                        ),
                    _ => [.. Range(Unescape(code, codes), null)],
                }
            );
        }
    }

    [MethodImpl(Hot.Loop)]
    public bool IsMatch(ReadOnlySpan<byte> text)
    {
        if (_literal is not { } literal)
        {
            return Search(text);
        }

        int last = text.Length - literal.Length;
        int first = _endsOpen ? 0 : Math.Max(0, last);
        for (int start = first; start <= (_startsOpen ? last : Math.Min(0, last)); start++)
        {
            if (IsAt(text.Slice(start, literal.Length), literal))
            {
                return true;
            }
        }

        // A few other letters fold to ASCII, as the Kelvin sign does.
        return !Utf8Text.IsAscii(text) && Search(text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAt(ReadOnlySpan<byte> text, byte[] literal)
    {
        for (int i = 0; i < text.Length; i++)
        {
            int code = text[i];
            if ((code | ((uint)(code - 'A') <= 'Z' - 'A' ? 0x20 : 0)) != literal[i])
            {
                return false;
            }
        }

        return true;
    }

    // Going back only to the last star is enough, which keeps matching free of exponential cases.
    private bool Search(ReadOnlySpan<byte> text)
    {
        int step = 0,
            position = 0,
            star = -1,
            starPosition = 0;
        while (position < text.Length)
        {
            if (step < _steps.Count && _steps[step] is null)
            {
                (star, starPosition) = (step++, position);
            }
            else if (step < _steps.Count && Contains(_steps[step]!, Utf8Text.Read(text.Slice(position), out int length)))
            {
                (step, position) = (step + 1, position + length);
            }
            else if (star >= 0)
            {
                Utf8Text.Read(text.Slice(starPosition), out length);
                (step, position) = (star + 1, starPosition += length);
            }
            else
            {
                return false;
            }
        }

        while (step < _steps.Count && _steps[step] is null)
        {
            step++;
        }

        return step == _steps.Count;
    }

    public override string ToString() => _pattern;

    private static int Unescape(int code, Queue<int> rest) => code == '`' && rest.Count > 0 ? rest.Dequeue() : code;

    private static (int, int)[] Range(int low, int? high) =>
        [(low, high ?? low), (TextNormalizer.Fold(low), TextNormalizer.Fold(high ?? low))];

    private static (int, int)[]? ReadSet(Queue<int> codes)
    {
        List<(int, int)> ranges = [];
        while (codes.Count > 0 && (codes.Peek() != ']' || ranges.Count == 0))
        {
            int low = Unescape(codes.Dequeue(), codes);
            bool isRange = codes.Count > 2 && codes.Peek() == '-' && codes.ElementAt(1) != ']' && codes.Dequeue() == '-';
            ranges.AddRange(Range(low, isRange ? Unescape(codes.Dequeue(), codes) : null));
        }

        return codes.Count > 0 && codes.Dequeue() == ']' ? [.. ranges] : null;
    }

    private static bool Contains((int Low, int High)[] ranges, int code)
    {
        int folded = TextNormalizer.Fold(code);
        foreach ((int low, int high) in ranges)
        {
            if ((code >= low && code <= high) || (folded >= low && folded <= high))
            {
                return true;
            }
        }

        return false;
    }
}
