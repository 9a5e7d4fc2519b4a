namespace SkimSketch;

/// <summary>What went wrong. The names are the stable error ids of the cmdlets.</summary>
public enum SketchError
{
    /// <summary>An option is out of range or contradicts another.</summary>
    InvalidOption,

    /// <summary>The memory budget is out of range.</summary>
    MemoryOutOfRange,

    /// <summary>Two sketches differ in a setting that must agree.</summary>
    IncompatibleSketches,

    /// <summary>A count or sum would leave the range that a sketch can hold.</summary>
    CountOverflow,

    /// <summary>A sketch must be exact for this use and is not.</summary>
    SketchNotExact,

    /// <summary>A sum or average was asked of a sketch that holds no values.</summary>
    NoValues,

    /// <summary>The algorithm or join type cannot answer the query.</summary>
    UnsupportedQuery,

    /// <summary>A key does not parse as its key type, or has no text.</summary>
    InvalidKey,

    /// <summary>A weight is no whole number.</summary>
    InvalidWeight,

    /// <summary>A value is no number.</summary>
    InvalidValue,

    /// <summary>A row of a file is malformed.</summary>
    InvalidRow,

    /// <summary>Stands for all bad rows after the tenth.</summary>
    MoreBadRows,

    /// <summary>No row has a property that was asked for.</summary>
    PropertyNotFound,

    /// <summary>The rows are records, and nothing says which property is the key.</summary>
    PropertyRequired,

    /// <summary>A regular expression or wildcard is malformed.</summary>
    InvalidPattern,

    /// <summary>A regular expression ran past its time-out.</summary>
    PatternTimeout,

    /// <summary>The two sides have no column name in common.</summary>
    NoCommonColumn,

    /// <summary>An argument is not a sketch.</summary>
    NotASketch,

    /// <summary>No file matches a path.</summary>
    FileNotFound,

    /// <summary>A file exists and must not be replaced.</summary>
    FileExists,

    /// <summary>The operating system refused to read or write a file.</summary>
    FileAccess,

    /// <summary>A file is not text in a supported format.</summary>
    UnsupportedFile,

    /// <summary>A file can be read in more than one way.</summary>
    AmbiguousFile,

    /// <summary>A file breaks the rules of its format, such as a quote that is never closed.</summary>
    MalformedFile,

    /// <summary>A record, header or nesting is beyond the documented limits.</summary>
    LimitExceeded,

    /// <summary>A file changed in a part that has been read.</summary>
    CannotResume,

    /// <summary>Two sketches have read the same part of a file.</summary>
    OverlappingReads,

    /// <summary>A file is not a sketch file.</summary>
    ForeignSketchFile,

    /// <summary>A sketch file ends early.</summary>
    TruncatedSketchFile,

    /// <summary>A sketch file was altered after it was written.</summary>
    DamagedSketchFile,

    /// <summary>A sketch file has a later format version than this release reads.</summary>
    NewerSketchFile,

    /// <summary>An exact answer needs another pass over a source that can be read only once.</summary>
    CannotReadAgain,

    /// <summary>A file's rows changed between two passes.</summary>
    FileChanged,

    /// <summary>The text of a filter has a mistake, or its script failed on a row.</summary>
    InvalidFilter,

    /// <summary>A data reader is closed, or failed before its last row.</summary>
    DatabaseFailed,
}
