using System.Diagnostics.CodeAnalysis;

namespace SkimSketch;

/// <summary>How keys are compared.</summary>
public enum KeyType
{
    /// <summary>As text: <c>007</c> is not <c>7</c>.</summary>
    Text,

    /// <summary>As decimal numbers of any length: <c>007</c>, <c>7.0</c> and <c>7</c> are one key.</summary>
    Number,

    /// <summary>As points in time, in UTC when they have a zone.</summary>
    Date,

    /// <summary>As GUIDs, with or without braces and hyphens.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the word that users type.")]
    Guid,

    /// <summary>As IPv4 or IPv6 addresses. A port is dropped.</summary>
    IPAddress,

    /// <summary>As hardware addresses, with colons, hyphens, dots or nothing between their groups.</summary>
    MacAddress,
}
