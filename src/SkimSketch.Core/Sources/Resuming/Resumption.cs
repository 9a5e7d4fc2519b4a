using System.IO.Hashing;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Finds where a file was left, and records where it is left now. A file is a known one if it begins with the same lines
/// and still has the same text just before the mark.
/// </summary>
internal sealed class Resumption(
    DecodedText source,
    TextLayout layout,
    IReadHistory history,
    IReadObserver observer,
    CancellationToken cancellation
)
{
    private const int TailLength = 16 << 10;

    private static readonly TimeSpan LongUnchanged = TimeSpan.FromHours(1);
    private static readonly Regex RotatedName = new(
        @"\.[A-Za-z]\w*[._-]([0-9][0-9_.-]*|old|bak)$",
        RegexOptions.CultureInvariant
    );

    private readonly ByteBuffer _tail = new();
    private readonly (uint Hash, int End)[] _lines = HashLines(source.Head, layout);
    private ReadMark? _known;

    /// <summary>Whether there is nothing to read, without even looking.</summary>
    public bool IsUpToDate { get; private set; }

    /// <summary>Whether nobody is still writing the file, so that a last line without a break is whole.</summary>
    public bool EndIsFinal =>
        LooksFinished(source, layout) || (_known is not null && _known.Path != source.Path && !StillHolds(_known));

    /// <summary>Whether a new log is still in its header line, which then says nothing yet about its columns.</summary>
    public static bool IsInHeader(DecodedText source, TextLayout layout) =>
        source.Head is { IsWhole: true, Span: [.., not ((byte)'\n' or (byte)'\r')] }
        && layout.DataStart == source.Head.Length
        && !LooksFinished(source, layout);

    public static SketchException Refusal(string reason) =>
        new(SketchError.CannotResume, $"The file cannot be resumed. {reason}");

    /// <summary>The file at a mark's own path, if it still begins as it did. It is read as its lookalike is.</summary>
    public static DecodedText? OpenOriginal(ReadMark mark, DecodedText lookalike, TextLayout layout)
    {
        try
        {
            var original = new DecodedText(mark.Path, FileInput.OpenShared(mark.Path), lookalike.Encoding);
            uint[] hashes = [.. HashLines(original.Head, layout).Select(line => line.Hash)];
            if (hashes.Length >= mark.LineHashes.Length && ReadMark.StartAlike(hashes, mark.LineHashes))
            {
                return original;
            }

            original.Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SketchException or ArgumentException)
        {
            // It is gone, or is something else now.
        }

        return null;
    }

    /// <summary>Positions the source after what was read before, and returns that position; null for a new file.</summary>
    public TextPosition? Find()
    {
        if (!source.CanSeek)
        {
            throw Refusal("It is a pipe or device, not a file. Leave out -Resume.");
        }

        ReadMark[] marks = [.. history.Marks];
        ulong archive = source.IsCompressed ? source.ArchiveHash() : 0;
        uint[] hashes = [.. _lines.Select(line => line.Hash)];
        ReadMark[] alike =
        [
            .. marks
                .Where(mark => ReadMark.StartAlike(mark.LineHashes, hashes))
                .OrderByDescending(mark => mark.Offset)
                .ThenByDescending(mark => mark.Machine == Environment.MachineName),
        ];
        IsUpToDate = archive != 0 && marks.Any(mark => mark.ArchiveHash == archive);
        _known = IsUpToDate ? null : alike.FirstOrDefault(mark => mark.LineHashes.Length <= hashes.Length && HasTailOf(mark));
        if (_known is not null)
        {
            return Continue(_known);
        }

        IsUpToDate = IsUpToDate || new Lookalikes(source, layout, hashes, observer, cancellation).IsEarlierCopy(marks);
        if (IsUpToDate)
        {
            observer.Verbose($"{Display.File(source.Path)}: all of it has been read before.");
            return null;
        }

        source.Seek(layout.DataStart, cancellation);
        _tail.Clear();
        Passed(source.Head.Span.Slice(0, layout.DataStart));
        return null;
    }

    /// <summary>Keeps the end of the text that has been consumed.</summary>
    public void Passed(ReadOnlySpan<byte> text)
    {
        _tail.Append(text.Slice(Math.Max(0, text.Length - TailLength)));
        _tail.RemoveFirst(Math.Max(0, _tail.Length - TailLength));
    }

    public void Record(TextPosition end, long rowsRead, bool hasArrays)
    {
        ulong archive = source.IsCompressed ? source.ArchiveHash() : 0;
        if (_known is null ? rowsRead == 0 : end.Offset == _known.Offset && archive == 0)
        {
            return;
        }

        var mark = new ReadMark
        {
            Machine = Environment.MachineName,
            Path = source.Path,
            Purpose = 0,
            Selection = history.Selection,
            Offset = end.Offset,
            Lines = end.Lines,
            LineHashes = [.. _lines.Where(line => line.End < end.Offset).Select(line => line.Hash)],
            TailHash = XxHash3.HashToUInt64(_tail.Span),
            ArchiveHash = archive,

            // A single JSON record with many keys is an array in a wrapper, as web services write them.
            IsDocument = layout.IsDocument || (layout.Format == FileFormat.Json && _known is null && rowsRead == 1 && hasArrays),
            Fields = end.State.Fields,
            Types = end.State.Types,
        };
        history.Record(mark, IsKnown);
    }

    // Each hash covers all lines so far, directives and headers included; but files that share only those are not alike.
    private static (uint Hash, int End)[] HashLines(FileHead head, TextLayout layout)
    {
        List<(uint, int)> lines = [];
        ulong hash = 0;
        foreach (
            (int start, int end, _) in head.Spans.TakeWhile(line => line.Next > line.End && lines.Count < ReadMark.MostLineHashes)
        )
        {
            hash = XxHash3.HashToUInt64(head.Span.Slice(start, end - start), (long)hash);
            bool isDirective = layout.Format is FileFormat.W3C or FileFormat.Zeek && head.Span[start] == '#';
            if (start >= layout.DataStart && start < end && !isDirective)
            {
                lines.Add(((uint)hash, end));
            }
        }

        return [.. lines];
    }

    private static bool LooksFinished(DecodedText source, TextLayout layout) =>
        source.IsCompressed
        || layout.IsDocument
        || RotatedName.IsMatch(source.Path)
        || DateTime.UtcNow - File.GetLastWriteTimeUtc(source.Path) > LongUnchanged;

    private bool IsKnown(ReadMark mark) =>
        _known is not null && (mark.Machine, mark.Offset, mark.TailHash) == (_known.Machine, _known.Offset, _known.TailHash);

    // Leaves the source at the mark.
    private bool HasTailOf(ReadMark mark)
    {
        int length = (int)Math.Min(mark.Offset, TailLength);
        source.Seek(mark.Offset - length, cancellation);
        _tail.Clear();
        _tail.Reserve(length);
        _tail.Length = source.Read(_tail.Bytes, 0, length);
        return _tail.Length == length && XxHash3.HashToUInt64(_tail.Span) == mark.TailHash;
    }

    // If so, this file is a copy that was taken while that one was being written.
    private bool StillHolds(ReadMark mark)
    {
        using DecodedText? original = OpenOriginal(mark, source, layout);
        return original is not null;
    }

    private TextPosition Continue(ReadMark mark)
    {
        if (!history.AllHave(IsKnown))
        {
            throw Refusal("The given sketches have read different parts of it. Resume them one at a time.");
        }

        if (mark.Selection != history.Selection)
        {
            observer.Warning(
                $"{Display.File(source.Path)} was read up to line {Display.Number(mark.Lines)} with another -Pattern, "
                    + "-KeyPattern, -Where, -Weight or -NullValue. Only new rows are read with the present ones. "
                    + "Give the same on every run."
            );
        }

        observer.Verbose($"{Display.File(source.Path)}: resuming after line {Display.Number(mark.Lines)}.");
        var position = new TextPosition(mark.Offset, mark.Lines, new ParserState(mark.Fields, mark.Types));
        byte last = _tail.Length == 0 ? (byte)'\n' : _tail.Bytes[_tail.Length - 1];
        if (last == '\n' || layout.Format == FileFormat.Json)
        {
            return position;
        }

        // The mark is not at the start of a line: the LF of a CRLF came later, or a line that was taken for whole has grown.
        var next = new byte[64 << 10];
        ReadOnlySpan<byte> text = next.AsSpan(0, FileHead.WithoutPadding(next.AsSpan(0, source.Read(next, 0, next.Length))));
        int rest = last == '\r' ? 0 : FileHead.EndOfLine(text, 0),
            skipped = rest;
        skipped += last != '\r' && text.Slice(skipped).StartsWith("\r"u8) ? 1 : 0;
        skipped += text.Slice(skipped).StartsWith("\n"u8) ? 1 : 0;
        if (rest > 0)
        {
            observer.Warning(
                $"{Display.File(source.Path)}, line {mark.Lines + 1}: the line was counted when the file seemed finished, "
                    + "and has since grown by "
                    + $"{Utf8Text.Quote(text.Slice(0, rest))}. It is not counted again."
            );
        }

        Passed(text.Slice(0, skipped));
        source.Seek(mark.Offset + skipped, cancellation);
        return position with { Offset = mark.Offset + skipped, Lines = mark.Lines + (last != '\r' && skipped > rest ? 1 : 0) };
    }
}
