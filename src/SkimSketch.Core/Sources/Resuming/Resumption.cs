using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Positions a text where <see cref="Recognition"/> says that it was left, and records where it is left now. A last line without
/// a break counts only when the file can no longer grow: it is packed, has been rotated, or has not changed for half a day.
/// </summary>
internal sealed class Resumption
{
    private readonly DecodedText _text;
    private readonly TextLayout _layout;
    private readonly SourceRequest _request;
    private readonly IReadHistory _history;
    private readonly Place _place;
    private readonly Landmarks _start;
    private readonly TextWindow _window;
    private readonly UnendedLine _lastLine;
    private readonly KnownHeader? _header;
    private readonly ulong _archive;
    private Verdict _verdict = new Verdict.Later();
    private uint _middle;

    private Resumption(DecodedText text, TextLayout layout, KnownHeader? header, Place place, SourceRequest request)
    {
        _text = text;
        _layout = layout;
        _header = header;
        _place = place;
        _request = request;
        _history = request.History!;
        _start = new Landmarks(text.Head, layout, request.Wanted.Pattern);
        _window = new TextWindow(text, request.Cancellation);
        _lastLine = new UnendedLine(text.Path, request);
        _archive = text.IsCompressed ? text.ArchiveHash() : 0;
    }

    public TextLayout Layout => _layout;

    /// <summary>Whether reading begins after rows that were read before.</summary>
    public bool IsResumed => Known is not null;

    /// <summary>Whether nobody is still writing the file, so that a last line without a break is whole.</summary>
    public bool EndIsFinal { get; private set; }

    private ReadMark? Known => (_verdict as Verdict.Known)?.Mark ?? (_verdict as Verdict.LongerCopy)?.Mark;

    private ReadMark? Earlier => Known ?? Notes.LastOrDefault();

    // Marks that counted nothing only carry a header or an open line from one run to the next.
    private IEnumerable<ReadMark> Notes => _history.Marks.Where(mark => !mark.HasCounted && IsOwn(mark.Place));

    /// <summary>
    /// Null if the text cannot be read yet: it is still in its header line, or another file may tell its header.
    /// </summary>
    public static Resumption? Of(DecodedText text, TextLayout layout, SourceRequest request)
    {
        IReadHistory history = request.History!;
        if (!text.CanSeek)
        {
            throw Recognition.Refusal("It is a pipe or device, not a file. Pipe its rows in, or leave out -Resume.");
        }

        var place = Place.Of(text.Path);
        if (KnownHeader.For(text, layout, place, request) is { } header)
        {
            return new Resumption(text, header.Layout, header, place, request);
        }

        bool isInHeader =
            text.Head is { IsWhole: true, Span: [.., not ((byte)'\n' or (byte)'\r')] }
            && layout.DataStart == text.Head.Length
            && !text.IsCompressed
            && !layout.IsDocument
            && history.IsAskedFor;
        return isInHeader || (KnownHeader.IsMissing(text, layout, request) && history.Postpone())
            ? null
            : new Resumption(text, layout, null, place, request);
    }

    /// <summary>Leaves the text at the first row to read, and returns that position. Null if there is nothing to read.</summary>
    public TextPosition? FindStart(TextPosition top)
    {
        if (_text.Head.Length == 0 || IsArchiveAsBefore())
        {
            return null;
        }

        _verdict = new Recognition(_text, _layout, _place, _start, _window, _history, _request).Decide();
        if (_verdict.Doubt is { } doubt)
        {
            Warn(doubt);
        }

        if (_verdict is Verdict.Copy copy)
        {
            RecordCopy(copy.Mark);
        }

        if (_verdict is Verdict.Later or Verdict.Copy)
        {
            return null;
        }

        TextPosition position = Known is { } mark ? After(mark) : top with { State = _header?.State ?? top.State };
        EndIsFinal = IsFinished(position.Offset);

        // The window will see the text from here on, but not the part before.
        _window.MoveTo(Math.Min(position.Offset, TextWindow.MiddleOf(position.Offset)));
        _middle = _window.SeenMiddle(position.Offset);
        _window.MoveTo(position.Offset);
        return position;
    }

    /// <summary>Hears of the text that has been consumed.</summary>
    public void Passed(ReadOnlySpan<byte> text) => _window.Passed(text);

    /// <param name="end">The position after the last row.</param>
    /// <param name="rest">The text after that.</param>
    /// <param name="rowsRead">The rows of this run.</param>
    /// <param name="hasArrays">Whether any of them had an array for a key.</param>
    public void Record(TextPosition end, ReadOnlySpan<byte> rest, long rowsRead, bool hasArrays)
    {
        // A single JSON record with many keys may be an array in a wrapper, as web services write them.
        bool mayBeDocument = _layout.Format == FileFormat.Json && Known is null && rowsRead == 1 && hasArrays;
        if (mayBeDocument && _verdict is Verdict.New { Former.IsDocument: true })
        {
            Warn("held one JSON record, and now holds another. All its keys are counted, also those that were there before.");
        }

        ReadMark mark = MarkAt(end.Offset, rowsRead > 0 || Known is not null) with
        {
            Lines = end.Lines,
            Ends = _layout.IsDocument ? [] : LastLines.Before(_window, _layout, _start.FirstRowAt),
            Middle = _window.SeenMiddle(end.Offset) is var seen and not 0 ? seen : _middle,
            IsDocument = _layout.IsDocument || mayBeDocument || (Known is { IsDocument: true } && rowsRead == 0),
            Header = _header?.Text ?? KnownHeader.TextOf(_text.Head, _layout, end.State),
            Fields = end.State.Fields,
            Types = end.State.Types,
            OpenLine = _lastLine.Left(rest, end, Earlier?.OpenLine),
        };
        if (_verdict is Verdict.LongerCopy { Mark: var original })
        {
            mark = mark with { Place = original.Place, ArchiveHash = original.ArchiveHash };
        }

        WarnOfSplitLine(end, rowsRead);
        if (_verdict is Verdict.New)
        {
            _lastLine.CloseCompleted(_start, _place);
        }

        ReadMark[] replaced = [.. Notes.Concat(Known is null ? [] : [Known])];
        bool isAsBefore =
            replaced is [var old] && old.Matches(mark) && old.OpenLine == mark.OpenLine && old.ArchiveHash == mark.ArchiveHash;
        if (!isAsBefore && (mark.FirstRows > 0 || mark.OpenLine is not null || mark.Header.Length > 0))
        {
            _history.Record(mark, replaced);
        }
    }

    private bool IsOwn(Place other) =>
        other.Identity == 0 || _place.Identity == 0 ? other.HasPathOf(_place) : other.IsSameFile(_place);

    private void Warn(string sentences) => _request.Observer.Warning($"{Display.File(_text.Path)} {sentences}");

    private ReadMark MarkAt(long offset, bool hasRows)
    {
        uint[] rows = _start.Before(offset);
        return new ReadMark
        {
            Place = _place,
            Offset = offset,
            TailHash = _window.TailHash,
            FirstRows = hasRows ? Math.Max(1, rows.Length) : 0,
            Starts = Landmarks.AtSteps(rows),
            ArchiveHash = _archive,
        };
    }

    private bool IsArchiveAsBefore()
    {
        ReadMark? mark =
            _archive == 0 ? null : _history.Marks.LastOrDefault(old => old.ArchiveHash == _archive && old.Place.IsAt(_place));
        if (mark is null || (mark.IsCopy && _history.Marks.Any(other => other.OpenLine is not null && _start.BeginsAs(other))))
        {
            return false;
        }

        Skip(mark);
        if (mark.Place != _place)
        {
            _history.Record(mark with { Place = _place }, [mark]);
        }

        return true;
    }

    private void Skip(ReadMark mark)
    {
        _history.Claim(mark, _text.Path);
        _request.Observer.Verbose($"{Display.File(_text.Path)}: all of it has been read before.");
    }

    private void RecordCopy(ReadMark known)
    {
        Skip(known);
        if (known.IsCopy && known.Place == _place)
        {
            return;
        }

        long length = 0;
        _window.MoveTo(0);
        for (ReadOnlySpan<byte> block = _window.Read(); !block.IsEmpty; block = _window.Read())
        {
            length = FileHead.WithoutPadding(block) is var end and > 0 ? _window.Position - block.Length + end : length;
        }

        _window.MoveTo(length);
        _history.Record(MarkAt(length, hasRows: true) with { IsCopy = true }, Notes);
    }

    // The mark need not be at the start of a line: the LF of a CRLF came later, or a line that was taken for whole has grown.
    private TextPosition After(ReadMark mark)
    {
        _history.Claim(mark, _text.Path);
        Sighting? shifted = (_verdict as Verdict.Known)?.Shifted;
        var position = new TextPosition(
            shifted?.Offset ?? mark.Offset,
            shifted?.Lines ?? mark.Lines,
            new ParserState(mark.Fields, mark.Types)
        );
        _request.Observer.Verbose($"{Display.File(_text.Path)}: resuming after line {Display.Number(position.Lines)}.");
        _window.MoveTo(position.Offset);
        byte last = _window.Tail is [.., var end] ? end : (byte)'\n';
        if (last == '\n' || _layout.Format == FileFormat.Json)
        {
            return position;
        }

        ReadOnlySpan<byte> text = _window.Read();
        text = text.Slice(0, FileHead.WithoutPadding(text));
        int rest = last == '\r' ? 0 : FileHead.EndOfLine(text, 0);
        int skipped = rest;
        skipped += last != '\r' && text.Slice(skipped).StartsWith("\r"u8) ? 1 : 0;
        skipped += text.Slice(skipped).StartsWith("\n"u8) ? 1 : 0;
        if (rest > 0)
        {
            _request.Observer.Warning(
                $"{Display.File(_text.Path)}, line {position.Lines + 1}: the line was counted when the file seemed finished, "
                    + $"and has since grown by {Utf8Text.Quote(text.Slice(0, rest))}. It is not counted again."
            );
        }

        int breaks = last != '\r' && skipped > rest ? 1 : 0;
        return position with { Offset = position.Offset + skipped, Lines = position.Lines + breaks };
    }

    private bool IsFinished(long offset)
    {
        if (_verdict is Verdict.LongerCopy)
        {
            return false;
        }

        if (_text.IsCompressed || _layout.IsDocument || (!_history.IsAskedFor && Known is null))
        {
            return true;
        }

        if (Earlier is { } earlier && !earlier.Place.HasPathOf(_place) && !Place.Of(earlier.Place.Path).IsSameFile(_place))
        {
            return true;
        }

        return Earlier?.OpenLine is { } line && _window.MoveTo(offset) && _lastLine.HasSettled(line, _window.Read());
    }

    // A log that is copied and emptied while a line is being written has the rest of that line at its top.
    private void WarnOfSplitLine(TextPosition end, long rowsRead)
    {
        if (
            rowsRead > 0
            && _verdict is Verdict.Known { Mark.Place: var original }
            && _window.Tail is [.., not ((byte)'\n' or (byte)'\r')]
            && _layout.Format != FileFormat.Json
            && original.IsOtherFile(_place)
            && Place.Of(original.Path).IsSameFile(original)
        )
        {
            Warn(
                $"ends in line {end.Lines + 1} without a line break, and was cut off from {Display.File(original.Path)}. "
                    + "If the line goes on there, each half is counted as a row."
            );
        }
    }
}
