using System.Runtime.CompilerServices;
using System.Text.Json;
#if NET
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sources.Json;

/// <summary>
/// The text from one scalar of a record to the next, such as <c>,"actor":{"name":"</c>. What such a text means, and whether it
/// is valid, depends only on the place that it starts from. So once the library has read it there, comparing bytes will do.
/// </summary>
internal sealed class JsonStep
{
    private const int MostAlternatives = 32;
    private const int Longest = 1024;

    private readonly byte[] _text;
#if NET
    private readonly Vector256<byte> _start;
    private readonly uint _pastEnd;
#endif

    private JsonStep(ReadOnlySpan<byte> text, JsonTokenType token, JsonPath to)
    {
        _text = text.ToArray();
        Length = text.Length;
        Token = token;
        To = to;
        ClosingQuotes = token == JsonTokenType.String ? 1 : 0;
        Slot = token == JsonTokenType.None ? -1 : to.Slot;
#if NET
        byte[] start = new byte[Vector256<byte>.Count];
        text.Slice(0, Math.Min(Length, start.Length)).CopyTo(start);
        _start = Vector256.Create(start);
        _pastEnd = Length < start.Length ? uint.MaxValue << Length : 0;
#endif
    }

    public int Length { get; }

    /// <summary>
    /// The scalar that it leads to, or none at the end of a record. A string's opening quote, and all of <c>true</c>,
    /// <c>false</c> and <c>null</c>, belong to the step.
    /// </summary>
    public JsonTokenType Token { get; }

    /// <summary>The place of that scalar.</summary>
    public JsonPath To { get; }

    public int Slot { get; }

    /// <summary>What stands between the scalar's text and the next step: one quote or none.</summary>
    public int ClosingQuotes { get; }

    /// <summary>Another step from the same place.</summary>
    public JsonStep? Alternative { get; private set; }

    public static void Learn(JsonPath from, ReadOnlySpan<byte> text, JsonTokenType token, JsonPath to)
    {
        JsonStep? last = null;
        int count = 0;
        for (JsonStep? known = from.Steps; known is not null; known = known.Alternative)
        {
            if (text.SequenceEqual(known._text))
            {
                return;
            }

            last = known;
            count++;
        }

        if (count >= MostAlternatives || text.Length > Longest || !from.IsKept || !to.IsKept)
        {
            return;
        }

        var step = new JsonStep(text, token, to);
        from.Steps ??= step;
        last?.Alternative = step;
    }

    /// <summary>Whether a padded block has this step at a position that is not past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAt(byte[] data, int position, int length)
    {
#if NET
        Vector256<byte> found = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(data), (uint)position);
        if ((Vector256.Equals(found, _start).ExtractMostSignificantBits() | _pastEnd) != uint.MaxValue)
        {
            return false;
        }

        return Length <= length - position && (_pastEnd != 0 || IsAllAt(data, position));
#else
        return Length <= length - position && IsAllAt(data, position);
#endif
    }

    private bool IsAllAt(byte[] data, int position) => data.AsSpan(position, Length).SequenceEqual(_text);
}
