using System.Globalization;
using System.Net;

namespace SkimSketch.Keys;

/// <summary>IP addresses as keys: their 4 or 16 bytes, in hexadecimal.</summary>
internal static class AddressText
{
    public static bool TryNormalize(string text, out string normal)
    {
        byte[]? address = Bytes(text);
        normal = address is null ? "" : InvariantText.Of(address);
        return address is not null;
    }

    /// <summary>The address as it is usually written, or null if the text is none.</summary>
    public static string? Usual(string text) => Bytes(text) is { } address ? new IPAddress(address).ToString() : null;

    public static bool HasPort(string text) => ParseBeforePort(text) is not null && Parse(text) is null;

    // The whole text is tried first, since the last group of 2001:db8::1:443 is no port.
    private static byte[]? Bytes(string text) => Parse(text) ?? ParseBeforePort(text);

    private static byte[]? Parse(string text) => text.Contains(':') ? Version6(text) : Version4(text);

    private static byte[]? ParseBeforePort(string text)
    {
        int colon = text.LastIndexOf(':');
        string port = text.Substring(colon + 1);
        bool hasPort = colon > 0 && ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out _);
        return hasPort ? Parse(text.Substring(0, colon)) : null;
    }

    // The runtime reads 010.0.0.1 as octal and 7 as 0.0.0.7; padded logs mean decimal, and 7 is no address.
    private static byte[]? Version4(string text)
    {
        string[] parts = text.Split('.');
        var address = new byte[4];
        bool valid = parts.Length == address.Length;
        for (int i = 0; valid && i < address.Length; i++)
        {
            valid = byte.TryParse(parts[i], NumberStyles.None, CultureInfo.InvariantCulture, out address[i]);
        }

        return valid ? address : null;
    }

    // A zone (%eth0) names an interface of the machine that wrote the log, and is no part of the address.
    private static byte[]? Version6(string text) =>
        IPAddress.TryParse(text.Trim('[', ']').Split('%')[0], out IPAddress? address)
            ? (address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address).GetAddressBytes()
            : null;
}
