namespace SkimSketch.PowerShell;

/// <summary>Makes every error record of the module. The id is the name of the <see cref="SketchError"/>.</summary>
internal static class Errors
{
    public static ErrorRecord Record(SketchException error, object? target = null) =>
        new(error, error.Error.ToString(), CategoryOf(error), target);

    /// <summary>
    /// Whether an exception from a script or a property is its own failure, and not PowerShell stopping the pipeline.
    /// </summary>
    public static bool IsScriptFailure(RuntimeException error) => error is not PipelineStoppedException;

    private static ErrorCategory CategoryOf(SketchException error) =>
        error.Error switch
        {
            SketchError.InvalidOption
            or SketchError.MemoryOutOfRange
            or SketchError.InvalidPattern
            or SketchError.InvalidFilter
            or SketchError.NotASketch
            or SketchError.PropertyRequired
            or SketchError.IncompatibleSketches
            or SketchError.SketchNotExact => ErrorCategory.InvalidArgument,
            SketchError.NoValues or SketchError.UnsupportedQuery or SketchError.CannotResume or SketchError.OverlappingReads =>
                ErrorCategory.InvalidOperation,
            SketchError.PropertyNotFound or SketchError.FileNotFound or SketchError.NoCommonColumn =>
                ErrorCategory.ObjectNotFound,
            SketchError.CountOverflow or SketchError.LimitExceeded => ErrorCategory.LimitsExceeded,
            SketchError.PatternTimeout => ErrorCategory.OperationTimeout,
            SketchError.CannotReadAgain => ErrorCategory.InvalidOperation,
            SketchError.FileChanged => ErrorCategory.ReadError,
            SketchError.DatabaseFailed => ErrorCategory.ReadError,
            SketchError.FileExists => ErrorCategory.ResourceExists,
            SketchError.FileAccess => error.InnerException is UnauthorizedAccessException
                ? ErrorCategory.PermissionDenied
                : ErrorCategory.OpenError,
            _ => ErrorCategory.InvalidData,
        };
}
