using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Rows.Filters;

/// <summary>A pattern of PowerShell's <c>-like</c>, matched on UTF-8 so that filtering a file makes no strings.</summary>
internal sealed class Wildcard
{
    // Each step is a set of ranges of code points; null is a star.
    private readonly List<(int Low, int High)[]?> _steps = [];

    private readonly string _pattern;

    public Wildcard(string pattern)
    {
        _pattern = pattern;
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

    /// <summary>Going back only to the last star is enough, which keeps matching free of exponential cases.</summary>
    public bool IsMatch(ReadOnlySpan<byte> text)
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
