namespace SkimSketch.Sources;

/// <summary>How far the reading of one source has come. The bytes are zero where they are not known.</summary>
internal readonly record struct ReadProgress(string Source, long BytesDone, long BytesTotal, long Rows);

/// <summary>Hears how sources are read. Always called on the thread that asked for them. Throwing abandons the file.</summary>
internal interface IReadObserver
{
    void Verbose(string message);

    void Warning(string message);

    /// <summary>A bad row, or the summary of those past the tenth. Reading goes on.</summary>
    void BadRow(SketchException problem, string? source);

    /// <summary>Called after each batch, before the file's rows are kept.</summary>
    void Progress(ReadProgress progress);

    /// <summary>Called when a file has been read, or has failed.</summary>
    void EndProgress();
}
