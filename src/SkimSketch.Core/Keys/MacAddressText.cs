namespace SkimSketch.Keys;

/// <summary>Hardware addresses as keys: their 6 or 8 bytes, in hexadecimal.</summary>
internal static class MacAddressText
{
    private static readonly char[] Separators = [':', '-', '.', ' '];

    /// <summary>Reads groups of equal length with one kind of separator, as in <c>0000.5e00.5301</c>, or bare digits.</summary>
    public static bool TryNormalize(string text, out string normal)
    {
        int separator = text.IndexOfAny(Separators);
        string[] groups = separator < 0 ? [text] : text.Split(text[separator]);
        if (groups.Length is 6 or 8)
        {
            // BSD and macOS leave out each byte's leading zero.
            groups = Array.ConvertAll(groups, group => group.Length == 1 ? "0" + group : group);
        }

        int width = groups[0].Length;
        normal = string.Concat(groups).ToUpperInvariant();
        return normal.Length is 12 or 16
            && width % 2 == 0
            && groups.All(group => group.Length == width && group.All(Uri.IsHexDigit));
    }
}
