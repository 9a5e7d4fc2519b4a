using System.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>At the end of a run, warns of rows that rotation has taken out of its reach.</summary>
internal sealed class MissedRows(IReadHistory history, IReadObserver observer, Encoding? encoding, CancellationToken cancellation)
{
    private const int MostRotatedFiles = 3;

    /// <param name="displaced">The marks at whose paths this run has found other text.</param>
    /// <param name="resumed">The files that it has resumed.</param>
    public void Report(IEnumerable<ReadMark> displaced, IEnumerable<string> resumed)
    {
        foreach (ReadMark mark in displaced.Where(mark => history.Marks.Any(mark.Matches)))
        {
            if (Successors(mark).Except(resumed).FirstOrDefault(path => GoesOn(path, mark)) is { } rotated)
            {
                observer.Warning(
                    $"{Display.File(mark.Place.Path)} was rotated to {Display.File(rotated)}, whose rows after line "
                        + $"{Display.Number(mark.Lines)} have not been read. Let -Path match the rotated files too."
                );
                Close(mark);
            }
        }

        foreach (ReadMark mark in history.Marks.Where(mark => mark.OpenLine is not null && mark.Place.IsLocal))
        {
            if (history.Originals.Holder(mark, null, encoding, cancellation) is null)
            {
                observer.Warning(
                    $"{Display.File(mark.Place.Path)} is gone or was emptied while its line {Display.Number(mark.Lines + 1)} "
                        + "had no line break. That line has not been counted. If the file was rotated, add its new name to -Path."
                );
                Close(mark);
            }
        }
    }

    private void Close(ReadMark mark)
    {
        if (mark.OpenLine is not null)
        {
            history.Record(mark with { OpenLine = null }, [mark]);
        }
    }

    // The newest files beside it that are the mark's file or are named after it, but for those that have been read.
    private IEnumerable<string> Successors(ReadMark mark) =>
        history
            .Originals.In(mark.Place.Folder)
            .Where(file => !file.HasPathOf(mark.Place) && (file.IsSameFile(mark.Place) || file.MayBeRotated(mark.Place)))
            .OrderByDescending(file => File.GetLastWriteTimeUtc(file.Path))
            .Take(MostRotatedFiles)
            .Where(file => !history.Marks.Any(other => other.Place == file))
            .Select(file => file.Path);

    private bool GoesOn(string path, ReadMark mark) =>
        Originals.Look(path, encoding, window => window.HasTailOf(mark) && !window.EndsBy(mark.Offset), cancellation);
}
