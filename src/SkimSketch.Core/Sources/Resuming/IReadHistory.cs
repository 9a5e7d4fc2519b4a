namespace SkimSketch.Sources.Resuming;

/// <summary>What has been read on earlier runs, by whatever the rows go to.</summary>
internal interface IReadHistory
{
    /// <summary>The marks that were made for the present key.</summary>
    IReadOnlyList<ReadMark> Marks { get; }

    /// <summary>A hash of the present patterns and filters.</summary>
    ulong Selection { get; }

    /// <summary>Whether each of several receivers of the rows has such a mark.</summary>
    bool AllHave(Func<ReadMark, bool> isWanted);

    /// <summary>Keeps a mark in place of an earlier one, if the file's rows are kept. Its purpose is filled in then.</summary>
    void Record(ReadMark mark, Func<ReadMark, bool> isReplaced);
}
