using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Rows;

/// <summary>The texts that stand for nothing, compared as keys are.</summary>
internal sealed class NullValues
{
    private readonly TextNormalizer _normalizer;
    private readonly ByteBuffer _normal = new();
    private readonly byte[][] _values;

    public NullValues(IReadOnlyList<string> values, bool caseSensitive)
    {
        _normalizer = new TextNormalizer(caseSensitive);
        _values = [.. values.Select(value => Normalize(Utf8Text.Trim(Encoding.UTF8.GetBytes(value))).ToArray())];
        foreach (byte[] value in _values)
        {
            Lengths |= 1UL << value.Length;
        }
    }

    /// <summary>A bit for the length of each value, modulo 64.</summary>
    public ulong Lengths { get; }

    /// <summary>False if no trimmed ASCII text of this length is among the values.</summary>
    public bool MayHaveLength(int length) => ((Lengths >> length) & 1) != 0;

    public bool IsEmpty(ReadOnlySpan<byte> trimmed) => trimmed.IsEmpty || (_values.Length > 0 && IsListed(Normalize(trimmed)));

    private bool IsListed(ReadOnlySpan<byte> normal)
    {
        foreach (byte[] value in _values)
        {
            if (normal.SequenceEqual(value))
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<byte> Normalize(ReadOnlySpan<byte> text)
    {
        _normal.Clear();
        _normalizer.Append(text, _normal);
        return _normal.Span;
    }
}
