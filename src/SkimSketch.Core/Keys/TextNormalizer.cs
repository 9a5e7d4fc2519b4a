namespace SkimSketch.Keys;

/// <summary>Writes text in the form in which it is compared: decomposed, and case-folded unless case matters.</summary>
internal sealed class TextNormalizer(bool caseSensitive)
{
    private readonly List<int> _codes = [];

    public static int Fold(int code) => code < 0x80 ? (code is >= 'A' and <= 'Z' ? code | 0x20 : code) : UnicodeTable.Fold(code);

    public void Append(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        if (!Utf8Text.IsAscii(text))
        {
            AppendUnicode(text, target);
            return;
        }

        Span<byte> copy = target.Reserve(text.Length);
        target.Length += text.Length;
        if (caseSensitive)
        {
            text.CopyTo(copy);
            return;
        }

#if NET
        System.Text.Ascii.ToLower(text, copy, out _);
#else
        for (int i = 0; i < text.Length; i++)
        {
            copy[i] = (byte)Fold(text[i]);
        }
#endif
    }

    private void AppendUnicode(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        _codes.Clear();
        while (!text.IsEmpty)
        {
            int code = Utf8Text.Read(text, out int length);
            UnicodeTable.Decompose(code < 0 ? 0xFFFD : code, _codes);
            text = text.Slice(length);
        }

        foreach (int code in _codes)
        {
            Utf8Text.Write(caseSensitive ? code : Fold(code), target);
        }
    }
}
