using System.Buffers.Text;
using System.Globalization;
using System.IO.Hashing;

namespace SkimSketch.Keys;

/// <summary>
/// Turns the parts of a key into its 64-bit fingerprint: XXH3 of their normal forms. What it computes is part of the
/// saved format. One instance serves one thread.
/// </summary>
internal sealed class KeyEncoder(KeyRules rules, CultureInfo? culture = null)
{
    /// <summary>No fingerprint has this value, so tables mark their free slots with it.</summary>
    public const ulong Vacant = ulong.MaxValue;

    /// <summary>Not a byte of UTF-8, so ('a', 'bc') cannot collide with ('ab', 'c').</summary>
    public const byte PartSeparator = 0xFF;

    private readonly ByteBuffer _normal = new();
    private readonly TextNormalizer _text = new(rules.CaseSensitive);
    private readonly NumberText _numbers = new(culture);
    private readonly bool _isText = rules.Type == KeyType.Text && rules.DomainBits == 0;
    private ulong _integer;

    /// <summary>The fingerprint of a normal form.</summary>
    public static ulong Hash(ReadOnlySpan<byte> normal, long seed) => Math.Min(XxHash3.HashToUInt64(normal, seed), Vacant - 1);

    public void Begin() => _normal.Clear();

    /// <summary>Adds a trimmed, non-empty part.</summary>
    /// <param name="part">The part as UTF-8.</param>
    /// <param name="isInvariant">Whether it was written from a typed value, to which the culture does not apply.</param>
    public bool TryAppend(ReadOnlySpan<byte> part, bool isInvariant)
    {
        if (_normal.Length > 0)
        {
            _normal.Append(PartSeparator);
        }

        if (_isText)
        {
            _text.Append(part, _normal);
            return true;
        }

        if (rules.DomainBits > 0 || rules.Type == KeyType.Number)
        {
            return (isInvariant ? NumberText.Invariant : _numbers).TryNormalize(part, _normal)
                && (rules.DomainBits == 0 || IsInDomain());
        }

        string text = Utf8Text.Decode(part),
            normal;
        bool parsed = rules.Type switch
        {
            KeyType.Date => DateText.TryNormalize(text, isInvariant ? null : culture, out normal),
            KeyType.IPAddress => AddressText.TryNormalize(text, out normal),
            KeyType.MacAddress => MacAddressText.TryNormalize(text, out normal),
            _ => TryNormalizeGuid(text, out normal),
        };
        _normal.Append(normal);
        return parsed;
    }

    public ulong Finish() => rules.DomainBits > 0 ? _integer : Hash(_normal.Span, rules.Seed);

    /// <summary>The fingerprint of a key given as .NET values, or null when a part is empty.</summary>
    public ulong? Encode(IEnumerable<object?> parts)
    {
        Begin();
        foreach (object? part in parts)
        {
            ReadOnlySpan<byte> text = Utf8Text.Trim(System.Text.Encoding.UTF8.GetBytes(InvariantText.Of(part ?? "")));
            if (text.IsEmpty)
            {
                return null;
            }

            if (!TryAppend(text, part is not string))
            {
                throw Refusal(text);
            }
        }

        return Finish();
    }

    /// <summary>Why <see cref="TryAppend"/> refused a part.</summary>
    public SketchException Refusal(ReadOnlySpan<byte> part)
    {
        string reason =
            rules.DomainBits > 0
                ? $"no whole number from 0 to {ulong.MaxValue >> (64 - rules.DomainBits)}. "
                    + "Raise -DomainBits, or leave it out to allow any key."
                : rules.Type switch
                {
                    KeyType.Number => "no number. " + _numbers.Advice(part),
                    KeyType.Date => "no certain date. " + DateText.Advice(Utf8Text.Decode(part), culture),
                    _ => $"no {rules.Type}. Correct the row, name the text in -NullValue, or leave out -KeyType.",
                };
        return new SketchException(SketchError.InvalidKey, $"The key {Utf8Text.Quote(part)} is {reason}");
    }

    private static bool TryNormalizeGuid(string text, out string normal)
    {
        bool parsed = Guid.TryParse(text, out Guid guid);
        normal = guid.ToString("D");
        return parsed;
    }

    private bool IsInDomain() =>
        Utf8Parser.TryParse(_normal.Span, out _integer, out int used)
        && used == _normal.Length
        && _integer <= ulong.MaxValue >> (64 - rules.DomainBits);
}
