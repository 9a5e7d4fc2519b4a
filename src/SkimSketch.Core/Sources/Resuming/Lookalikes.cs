using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Judges a file that no mark fits exactly: it may be an earlier copy of a known file, a known one that was altered, or new.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="layout">How it is parsed.</param>
/// <param name="hashes">The hashes of its first lines.</param>
/// <param name="observer">Hears of a judgement that may be wrong.</param>
/// <param name="cancellation">Stops a long comparison.</param>
internal sealed class Lookalikes(
    DecodedText source,
    TextLayout layout,
    uint[] hashes,
    IReadObserver observer,
    CancellationToken cancellation
)
{
    private const int LinesBeyondChance = 3;

    /// <summary>Returns false for a new file, and throws for an altered one.</summary>
    public bool IsEarlierCopy(ReadMark[] marks)
    {
        bool isJson = layout.Format == FileFormat.Json;
        if (isJson && marks.Any(mark => mark.IsDocument && (IsAtSamePlace(mark) || SharesAllLines(mark))))
        {
            throw Resumption.Refusal(
                "It is a JSON array or document that has changed since it was read, and that does not show what is new. "
                    + "Write JSON Lines, give each document a name of its own, or read it into a new sketch."
            );
        }

        if (layout.IsDocument)
        {
            return false;
        }

        if (marks.Any(mark => SharedLines(mark) > 0 && ReadMark.StartAlike(mark.LineHashes, hashes) && IsCopyOf(mark)))
        {
            return true;
        }

        if (marks.FirstOrDefault(mark => IsAtSamePlace(mark) && SharedLines(mark) >= LinesBeyondChance) is { } earlier)
        {
            observer.Warning(
                $"{Display.File(source.Path)} was rewritten, and is read as a new file. Its first {SharedLines(earlier)} rows "
                    + "are as before, and count again. If it was edited and not refilled, read it into a new sketch."
            );
        }

        return false;
    }

    private bool IsAtSamePlace(ReadMark mark) => mark.Path == source.Path && mark.Machine == Environment.MachineName;

    private int SharedLines(ReadMark mark) => mark.LineHashes.Zip(hashes, (a, b) => a == b).TakeWhile(same => same).Count();

    private bool SharesAllLines(ReadMark mark) => SharedLines(mark) == ReadMark.MostLineHashes;

    private bool IsCopyOf(ReadMark mark)
    {
        source.Seek(mark.Offset - 1, cancellation);
        bool mayBeCopy = source.Read(new byte[1], 0, 1) == 0 && !IsAtSamePlace(mark);
        if (!SharesAllLines(mark))
        {
            // The hashes cover all of the shorter file.
            return mayBeCopy;
        }

        if (!IsAtSamePlace(mark) && IsPrefixOfOriginal(mark) is { } isPrefix)
        {
            return mayBeCopy && isPrefix;
        }

        if (!mayBeCopy)
        {
            throw Resumption.Refusal(
                $"It begins as {Display.File(mark.Path)} did, but was altered or cut within the {Display.Number(mark.Lines)} "
                    + "lines already read. Read it into a new sketch, or move it out of the way."
            );
        }

        observer.Warning(
            $"{Display.File(source.Path)} is not read: it begins as {Display.File(mark.Path)} did and is shorter, so it seems "
                + "to be an earlier copy. If it is not, read it without -Resume."
        );
        return true;
    }

    /// <summary>Compares with the file at the mark's own path. Null if that is no longer the file that was read.</summary>
    private bool? IsPrefixOfOriginal(ReadMark mark)
    {
        using DecodedText? original = Resumption.OpenOriginal(mark, source, layout);
        if (original is null)
        {
            return null;
        }

        (byte[] ours, byte[] theirs) = (new byte[64 << 10], new byte[64 << 10]);
        source.Seek(0, cancellation);
        original.Seek(0, cancellation);
        for (int read; (read = source.Read(ours, 0, ours.Length)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> text = ours.AsSpan(0, FileHead.WithoutPadding(ours.AsSpan(0, read)));
            if (!theirs.AsSpan(0, original.Read(theirs, 0, theirs.Length)).StartsWith(text))
            {
                return false;
            }
        }

        return true;
    }
}
