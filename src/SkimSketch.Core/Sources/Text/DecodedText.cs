using System.IO.Hashing;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Text;

/// <summary>A file's text as UTF-8, unpacked and without a byte-order mark.</summary>
internal sealed class DecodedText : IDisposable
{
    private const int HeadLines = 128;
    private const int LongestHead = 4 << 20;

    private readonly Stream _file;
    private readonly Encoding? _asked;
    private Packing? _packing;
    private Stream? _unpacked;
    private Stream _text = Stream.Null;
    private int _mark;

    /// <summary>Takes over a stream, which is disposed with the text.</summary>
    public DecodedText(string path, Stream file, Encoding? encoding)
    {
        Path = path;
        Encoding = Encoding.UTF8;
        _file = file;
        _asked = encoding;
        try
        {
            Open();
            Head = ReadHead();
            int wide = MixedEncodings.FindWideLine(Head.Span);
            ContentSniffer.CheckIsText(wide > 0 ? Head.Span.Slice(0, wide) : Head.Span);
            if (wide > 0)
            {
                throw MixedEncodings.WideAfterNarrow().At(PlaceOf(Head.CountLines(Head.Span.Slice(0, wide)) + 1));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }

    public FileHead Head { get; }

    public Encoding Encoding { get; private set; }

    /// <summary>Set if the text is one of several in a file.</summary>
    public Member? Member => _file as Member;

    public bool IsCompressed => _packing is not null || Member is not null;

    public bool CanSeek => _file.CanSeek;

    /// <summary>The bytes read from disk, and those in all; zero for a pipe.</summary>
    public (long Done, long Total) Progress => _file.CanSeek ? (_file.Position, _file.Length) : (0, 0);

    public string Description =>
        (IsCompressed ? $"{_packing?.Name ?? Member!.Kind}, " : "")
        + Encoding.WebName
        + (_mark > 0 ? " with a byte-order mark" : "");

    private bool IsUtf8 => Encoding.CodePage == Encoding.UTF8.CodePage;

    /// <summary>Names a line, counted from one, for a message.</summary>
    public string PlaceOf(long line) => $"{Display.File(Path)}, {Member?.NameLine(line) ?? $"line {line}"}";

    public int Read(byte[] buffer, int offset, int count) => ForwardStream.Fill(_text, buffer, offset, count);

    /// <summary>Goes to a position in the head. Only before the first read.</summary>
    public void StartAt(int position) =>
        _text = ForwardStream.Concat(new MemoryStream(Head.Span.Slice(position).ToArray()), Head.IsWhole ? Stream.Null : _text);

    /// <summary>Goes to any position in the text. Packed or converted text has to be read up to there.</summary>
    public void Seek(long position, CancellationToken cancellation)
    {
        if (IsUtf8 && !IsCompressed)
        {
            _file.Position = _mark + position;
            _text = _file;
            return;
        }

        _file.Position = 0;
        Open();
        var skipped = new byte[64 << 10];
        for (int read = 1; position > 0 && read > 0; position -= read)
        {
            cancellation.ThrowIfCancellationRequested();
            read = Read(skipped, 0, (int)Math.Min(position, skipped.Length));
        }
    }

    /// <summary>
    /// Knows an archive without unpacking it: by its length and its end, which has the checksum of the content.
    /// </summary>
    public ulong ArchiveHash()
    {
        if (Member is not null)
        {
            return Member.Hash;
        }

        long position = _file.Position;
        var end = new byte[Math.Min(_file.Length, 4096)];
        _file.Position = _file.Length - end.Length;
        ForwardStream.Fill(_file, end, 0, end.Length);
        _file.Position = position;
        return XxHash3.HashToUInt64(end, _file.Length) | 1;
    }

    public void Dispose()
    {
        _unpacked?.Dispose();
        _file.Dispose();
    }

    private void Open()
    {
        _unpacked?.Dispose();
        _text = _file;
        _packing = Member is null ? Packing.Of(ref _text) : null;
        _unpacked = _packing?.Unpack(_text);
        _text = _unpacked ?? _text;
        if (IsCompressed)
        {
            Packing.RefuseNested(ref _text);
        }

        (Encoding, _mark) = ContentSniffer.Detect(ForwardStream.Peek(ref _text, 4096), _asked);
        Read(new byte[_mark], 0, _mark);
        _text = IsUtf8 ? _text : new TranscodingStream(_text, Encoding);
    }

    private FileHead ReadHead()
    {
        var head = new ByteBuffer();
        for (int wanted = 32 << 10; ; wanted = head.Length)
        {
            head.Reserve(wanted);
            int read = Read(head.Bytes, head.Length, wanted);
            head.Length += read;
            if (read < wanted || head.Length >= LongestHead || head.Span.Count(FileHead.LineEndOf(head.Span)) >= HeadLines)
            {
                return new FileHead(
                    head.Bytes,
                    read < wanted ? FileHead.WithoutPadding(head.Span) : head.Length,
                    isWhole: read < wanted
                );
            }
        }
    }
}
