namespace SkimSketch.Sources.Resuming;

/// <summary>What has been read on earlier runs and so far in this one, by whatever the rows go to.</summary>
internal interface IReadHistory
{
    /// <summary>The marks that were made for the present key, the latest last.</summary>
    IReadOnlyList<ReadMark> Marks { get; }

    /// <summary>False if resuming was not asked for, and is done only because the receivers have been resumed before.</summary>
    bool IsAskedFor { get; }

    DateTimeOffset Now { get; }

    /// <summary>Finds the files that marks were made for.</summary>
    Originals Originals { get; }

    /// <summary>Asks for the present input to be read again after all others. False if this is that second time.</summary>
    bool Postpone();

    /// <summary>Says that the present file is that of a mark, so that the rows before the mark are not read.</summary>
    /// <exception cref="SketchException">Some of the receivers do not have the mark.</exception>
    void Claim(ReadMark mark, string path);

    /// <summary>Keeps a mark in place of earlier ones, if the input's rows are kept.</summary>
    void Record(ReadMark mark, IEnumerable<ReadMark> replaced);
}
