using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// The fourth rule of <see cref="Recognition"/>: tells a file that was trimmed or edited from one that was refilled.
/// </summary>
internal sealed class ChangedFile(
    TextLayout layout,
    Place place,
    Landmarks start,
    TextWindow window,
    IReadHistory history,
    Func<ReadMark, string?> holderOf
)
{
    // Each costs a pass over the file.
    private const int MostOriginals = 3;

    /// <summary>Null if the file stands where no other did.</summary>
    public Verdict? Decide()
    {
        ReadMark? here =
            Latest(mark => mark.Place.IsSameFile(place)).FirstOrDefault()
            ?? Latest(mark => mark.Place.HasPathOf(place)).FirstOrDefault();
        here = here is not null && holderOf(here) is null ? here : null;

        // It may have been trimmed first and rotated afterwards.
        ReadMark[] lost =
        [
            .. here is null ? [] : new[] { here },
            .. Latest(mark => mark.ArchiveHash == 0 && place.MayBeRotated(mark.Place))
                .Where(mark => mark != here && !place.HasPathOf(mark.Place))
                .Take(MostOriginals)
                .Where(mark => place.Folder == mark.Place.Folder || place.IsNamedAfter(mark.Place))
                .Where(mark => holderOf(mark) is null),
        ];
        if (lost.Length > 0 && history.Postpone())
        {
            return new Verdict.Later();
        }

        if (layout.IsDocument)
        {
            return here is { IsDocument: true } ? throw Recognition.ChangedDocument("a JSON array or document") : null;
        }

        return lost.Select(AsTrimmed).FirstOrDefault(verdict => verdict is not null) ?? (here is null ? null : AsRefilled(here));
    }

    private IEnumerable<ReadMark> Latest(Func<ReadMark, bool> isWanted) =>
        history.Marks.Where(mark => mark.HasCounted && isWanted(mark) && !start.IsInBanner(mark)).Reverse();

    private Verdict? AsTrimmed(ReadMark mark)
    {
        if (LastLines.Find(mark, window, layout, start.FirstRowAt) is not { } found)
        {
            return null;
        }

        string line = $"line {Display.Number(found.Lines + 1)}";
        bool hasSameStart = start.RowsSharedWith(mark) > 0;
        var known = new Verdict.Known(mark, found);
        if (found.IsBeyondChance && found.IsWhole && !hasSameStart)
        {
            return known;
        }

        if (found.IsBeyondChance && (found.IsWhole || hasSameStart || found.Matched == Landmarks.MostRows))
        {
            return known with
            {
                Doubt =
                    $"was changed where it had been read. Reading goes on after {line}, the last that was counted; "
                    + "the changes above it are not counted.",
            };
        }

        string sign = $"was rewritten, and its {line} is like the last line that was counted.";
        return found.IsVaried || found.Matched == Landmarks.MostRows
            ? known with { Doubt = $"{sign} It is taken to have been trimmed, and is read from there. If not, rows are missing." }
            : new Verdict.New(mark) { Doubt = $"{sign} It is read from its start. If it was trimmed, rows are counted twice." };
    }

    private Verdict.New AsRefilled(ReadMark mark)
    {
        int shared = start.RowsSharedWith(mark);
        double linesToMiddle = (double)mark.Lines * TextWindow.MiddleOf(mark.Offset) / mark.Offset;
        bool isMiddleTelling = mark.Middle != 0 && linesToMiddle > Landmarks.LongestBanner;
        if (shared == Landmarks.MostRows && isMiddleTelling && window.MayHaveMiddleOf(mark))
        {
            throw Recognition.Refusal(
                $"Most of it is as it was, but it was altered or cut near the end of the {Display.Number(mark.Lines)} lines "
                    + "already read. Read it into a new sketch, or move it out of the way."
            );
        }

        return new Verdict.New(mark)
        {
            Doubt =
                shared < Recognition.RowsBeyondChance
                    ? null
                    : $"was rewritten, and is read as a new file. At least its first {shared} rows are as before, and count "
                        + "again. If it was edited and not refilled, read it into a new sketch.",
        };
    }
}
