using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Tells which mark, if any, a text continues. A text <em>holds</em> a mark if it has the same first rows and the same 16 KB
/// before the offset. The first rule that applies decides:
/// <list type="number">
/// <item>A file that holds its own mark goes on from it.</item>
/// <item>A file that holds the mark of a file that is gone is that file, rotated.</item>
/// <item>Two files that both exist are two files, unless one is named as a copy or archive of the other, and is one.</item>
/// <item>A file that has lost its mark goes on after the last lines that were read, if it still has them.</item>
/// <item>Any other file is new.</item>
/// </list>
/// Times decide nothing, and a name alone decides nothing. A verdict that the evidence leaves open has a doubt.
/// </summary>
internal sealed class Recognition(
    DecodedText text,
    TextLayout layout,
    Place place,
    Landmarks start,
    TextWindow window,
    IReadHistory history,
    SourceRequest request
)
{
    // Two files may well share one row, or two. Many files that begin alike have a banner, and are not compared one by one.
    public const int RowsBeyondChance = 3;
    private const int MostLookalikes = 4;

    private readonly ReadMark[] _alike = [.. history.Marks.Where(mark => mark.FirstRows > 0 && start.BeginsAs(mark))];

    public static SketchException Refusal(string reason) =>
        new(SketchError.CannotResume, $"The file cannot be resumed. {reason}");

    public static SketchException ChangedDocument(string kind) =>
        Refusal(
            $"It is {kind} that has changed since it was read, and that does not show what is new. "
                + "Give each document a name of its own, write CSV or JSON Lines, or read it into a new sketch."
        );

    public Verdict Decide()
    {
        if (_alike.LastOrDefault(mark => mark.HasCounted && mark.Place.IsSameFile(place) && window.HasTailOf(mark)) is { } own)
        {
            return new Verdict.Known(own);
        }

        ReadMark[] held = [.. Held().Where(mark => !start.IsInBanner(mark) || (start.IsAllBanner && IsPlausible(mark)))];
        ReadMark[] gone = [.. held.Where(mark => mark.HasCounted && HolderOf(mark) is null)];
        Verdict verdict = AsSeenCopy(held, gone) ?? AsRotated(gone) ?? AsLookalike(held, gone) ?? AsChanged() ?? AsUnknown();
        return start.IsAllBanner ? verdict with { Doubt = null } : verdict;
    }

    private static string Rows(ReadMark mark) =>
        mark.IsDocument ? "all rows"
        : mark.FirstRows == 1 ? "the first row"
        : $"the first {Display.Number(mark.FirstRows < Landmarks.MostRows ? mark.FirstRows : mark.Lines)} lines";

    private static bool IsBeyondChance(ReadMark mark) =>
        mark.FirstRows >= RowsBeyondChance || mark.IsDocument || mark.Lines > Landmarks.LongestBanner;

    private Verdict? AsChanged() => new ChangedFile(layout, place, start, window, history, HolderOf).Decide();

    private string? HolderOf(ReadMark mark) =>
        history.Originals.Holder(mark, place, request.Options.Encoding, request.Cancellation);

    // Whether rotation, packing or unpacking could have made this file of a mark's.
    private bool IsPlausible(ReadMark mark) =>
        !mark.Place.IsOtherFile(place)
        || place.MayBeRotated(mark.Place)
        || (mark.ArchiveHash != 0 && !text.IsCompressed && mark.Place.IsNamedAfter(place));

    // The furthest first. They are tried in the order of the text, so that an archive is unpacked once.
    private ReadMark[] Held()
    {
        ReadMark[] ordered = [.. _alike.OrderBy(mark => mark.Offset)];
        ReadMark[] likely = ordered.Length <= MostLookalikes ? ordered : [.. ordered.Where(window.MayHaveMiddleOf)];
        return [.. likely.Where(window.HasTailOf).Reverse()];
    }

    // Once its original is gone, a copy stands in for it, to finish the last line.
    private Verdict.Copy? AsSeenCopy(ReadMark[] held, ReadMark[] gone) =>
        Array.Find(held, mark => mark.IsCopy && (place.IsAt(mark.Place) || place.MayBeRotated(mark.Place))) is { } copy
        && !gone.Any(mark => mark.OpenLine is not null && mark.Starts.SequenceEqual(copy.Starts))
        && window.EndsBy(copy.Offset)
            ? new Verdict.Copy(copy)
            : null;

    private Verdict? AsRotated(ReadMark[] gone)
    {
        ReadMark? latestHere = history.Marks.LastOrDefault(mark => mark.Place.HasPathOf(place));
        ReadMark[] elsewhere = [.. gone.Where(mark => !mark.Place.HasPathOf(place))];
        ReadMark? rotated = Array.Find(elsewhere, IsPlausible);
        ReadMark? here = Array.Find(gone, mark => mark.Place.HasPathOf(place) && (mark == latestHere || IsBeyondChance(mark)));
        if (here is not null && here.Offset >= (rotated?.Offset ?? 0))
        {
            // Tools such as rsync replace a file by a longer one. So does a rotation whose archive has yet to be read.
            bool isReplaced = here.Place.IsOtherFile(place);
            return isReplaced && history.Postpone() ? new Verdict.Later()
                : isReplaced && !IsBeyondChance(here) ? Taken(here)
                : new Verdict.Known(here);
        }

        if (rotated is not null)
        {
            return new Verdict.Known(rotated);
        }

        return elsewhere is not [var furthest, ..] ? null
            : history.Postpone() ? new Verdict.Later()
            : IsBeyondChance(furthest) ? Taken(furthest)
            : new Verdict.New
            {
                Doubt =
                    $"repeats {Rows(furthest)} of {Display.File(furthest.Place.Path)}, which is gone. It is read as another "
                    + "file. If it is that file under a new name, so much is now counted twice.",
            };

        static Verdict Taken(ReadMark mark) =>
            new Verdict.Known(mark)
            {
                Doubt =
                    $"repeats {Rows(mark)} of an earlier {Display.File(mark.Place.Path)}, which is gone. It is taken for that "
                    + "file, and only the rest is read. If it is another file, so much is missing.",
            };
    }

    private Verdict? AsLookalike(ReadMark[] held, ReadMark[] gone)
    {
        if (start.IsAllBanner)
        {
            return null;
        }

        ReadMark[] shorter = [.. held.Where(mark => mark.HasCounted).Except(gone)];
        ReadMark[] longer = [.. MayBeStartOf().Except(held).Reverse().Take(MostLookalikes)];
        string? doubt = null;
        foreach (ReadMark mark in shorter.Concat(longer))
        {
            bool isShorter = shorter.Contains(mark);
            if (HolderOf(mark) is not { } path)
            {
                continue;
            }

            bool isNamedAsCopy = IsNamedAsCopyOf(Place.Of(path), mark);
            bool isStart = (isNamedAsCopy || !isShorter) && (File.Exists(path) ? IsStartOf(path) : isShorter);
            if (isNamedAsCopy && isStart)
            {
                bool isPacking = text.IsCompressed || mark.ArchiveHash != 0;
                string sign = $"is taken for a copy of {Display.File(path)}, and the rows they share count once.";
                Verdict copy = window.EndsBy(mark.Offset) ? new Verdict.Copy(mark) : new Verdict.LongerCopy(mark);
                return copy with { Doubt = isPacking ? null : sign };
            }

            if (isShorter ? mark.FirstRows > 1 || mark.IsDocument : isStart && start.Rows > 1)
            {
                doubt ??=
                    $"repeats {(isShorter ? Rows(mark) : "the first lines")} of {Display.File(path)}. Both exist, so both are "
                    + "counted. If one is a copy of the other, those rows are now counted twice.";
            }
        }

        return doubt is null ? null
            : AsChanged() is { } changed and not Verdict.New ? changed
            : new Verdict.New { Doubt = doubt };
    }

    private IEnumerable<ReadMark> MayBeStartOf() =>
        history.Marks.Where(mark => mark.HasCounted && start.MayBeStartOf(mark) && !start.IsInBanner(mark));

    private bool IsNamedAsCopyOf(Place original, ReadMark mark)
    {
        bool isOnePacked = text.IsCompressed != (mark.ArchiveHash != 0);
        return place.IsNamedAfter(original)
            || (isOnePacked && place.Name == original.Name)
            || (isOnePacked && !text.IsCompressed && original.Name == place.Name + Path.GetExtension(original.Name));
    }

    private bool IsStartOf(string path) =>
        Originals.Look(
            path,
            request.Options.Encoding,
            original =>
            {
                window.MoveTo(0);
                original.MoveTo(0);
                for (ReadOnlySpan<byte> ours = window.Read(); !ours.IsEmpty; ours = window.Read())
                {
                    if (!original.Read().StartsWith(ours.Slice(0, FileHead.WithoutPadding(ours))))
                    {
                        return false;
                    }
                }

                return true;
            },
            request.Cancellation
        );

    // What is left to consider is an earlier copy of a file that is gone, which can only be compared with the mark.
    private Verdict AsUnknown()
    {
        if (
            MayBeStartOf().Take(2).ToArray() is not [var mark]
            || start.RowsSharedWith(mark) < RowsBeyondChance
            || !window.EndsBy(mark.Offset - 1)
            || (!window.EndsBy(TextWindow.MiddleOf(mark.Offset) - 1) && !window.MayHaveMiddleOf(mark))
            || HolderOf(mark) is not null
        )
        {
            return new Verdict.New();
        }

        string sign = $"begins as {Display.File(mark.Place.Path)} did, which is gone, and is shorter.";
        return history.Postpone() ? new Verdict.Later()
            : place.IsNamedAfter(mark.Place)
                ? new Verdict.Copy(mark) { Doubt = $"{sign} It is taken for an earlier copy, and is not read." }
            : new Verdict.New { Doubt = $"{sign} It is read as another file. If it is an earlier copy, its rows count twice." };
    }
}
