namespace SkimSketch;

/// <summary>The kinds of file that can be read. Those that are text may be compressed, or in a zip archive.</summary>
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

    /// <summary>A sheet of an .xlsx workbook.</summary>
    Excel,

    /// <summary>Apache Parquet. It needs .NET 8 or later.</summary>
    Parquet,

    /// <summary>The common and combined logs of Apache and nginx, and HAProxy's HTTP log.</summary>
    AccessLog,

    /// <summary>Lines of <c>key=value</c> pairs.</summary>
    KeyValue,

    /// <summary>Aligned columns over a rule of dashes.</summary>
    Table,
}
