namespace SkimSketch;

/// <summary>The kinds of file that can be read. Any of them may be gzipped.</summary>
public enum FileFormat
{
    /// <summary>Told from the content.</summary>
    Auto,

    /// <summary>Delimited text.</summary>
    Csv,

    /// <summary>The W3C extended log format of IIS and Windows Firewall.</summary>
    W3C,

    /// <summary>Zeek's tab-separated logs.</summary>
    Zeek,

    /// <summary>JSON Lines, arrays or pretty-printed objects.</summary>
    Json,

    /// <summary>Plain lines.</summary>
    Text,
}
