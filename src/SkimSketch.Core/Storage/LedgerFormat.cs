using SkimSketch.Sources.Resuming;
using static SkimSketch.Storage.ByteReader;

namespace SkimSketch.Storage;

/// <summary>
/// The ledgers of one file's sketches. A text or a list of marks that the file has had before is written as its number.
/// <code>
/// ledger    (purpose, selection, has feed, [(name, texts)*], marks)*
/// mark      flags, machine, folder, name, [identity], offset, lines, first rows, starts, ends, middle, tail hash,
///           [archive hash], [header, fields, types], [open line's hash, length and time]
/// version 1 (machine, path, purpose, selection, offset, lines, line, tail and archive hashes, is document, fields, types)*
/// </code>
/// </summary>
internal sealed class LedgerFormat
{
    private readonly Shared<string> _texts = new();
    private readonly Shared<IReadOnlyList<ReadMark>> _lists = new();

    [Flags]
    private enum Has
    {
        None = 0,
        Identity = 1,
        Archive = 2,
        Header = 4,
        OpenLine = 8,
        Document = 16,
        Copy = 32,
        All = 63,
    }

    public void Write(ByteWriter writer, ReadLedger ledger) =>
        writer.List(ledger.Trails, trail =>
        {
            writer.Fixed64(trail.Purpose);
            writer.Fixed64(trail.Selection);
            writer.Flag(trail.Feed is not null);
            if (trail.Feed is not null)
            {
                writer.List(trail.Feed.Options, option =>
                {
                    WriteShared(writer, option.Key);
                    writer.List(option.Value, text => WriteShared(writer, text));
                });
            }

            _lists.Write(writer, trail.Marks, marks => writer.List(marks, mark => Write(writer, mark)));
        });

    public ReadLedger Read(ByteReader reader) =>
        new(reader.Version == 1 ? ReadFirstVersion(reader) : reader.List(18, () => ReadTrail(reader)));

    private static Trail[] ReadFirstVersion(ByteReader reader) =>
        [
            .. reader
                .List(24, () => ReadFirstVersionMark(reader))
                .GroupBy(entry => entry.Purpose)
                .Select(same => new Trail(same.Key, [.. same.Select(entry => entry.Mark)]) { Selection = same.Last().Selection }),
        ];

    private static (ulong Purpose, ulong Selection, ReadMark Mark) ReadFirstVersionMark(ByteReader reader)
    {
        var place = new Place(reader.Text(), reader.Text(), 0);
        ulong purpose = reader.Fixed64();
        ulong selection = reader.Fixed64();
        long offset = reader.Count(1L << 60, "offset");
        long lines = reader.Count(1L << 60, "line");
        uint[] rows = reader.List(sizeof(uint), reader.Fixed32);
        var mark = new ReadMark
        {
            Place = place,
            Offset = offset,
            Lines = lines,
            FirstRows = Math.Min(Math.Max(1, rows.Length), Landmarks.MostRows),
            Starts = Landmarks.AtSteps(rows),
            TailHash = reader.Fixed64(),
            ArchiveHash = reader.Fixed64(),
            IsDocument = reader.Flag(),
            Fields = reader.Text(),
            Types = reader.Text(),
        };
        return (purpose, selection, mark);
    }

    private static uint[] ReadSteps(ByteReader reader)
    {
        uint[] hashes = reader.List(sizeof(uint), reader.Fixed32);
        Require(hashes.Length <= Landmarks.Steps.Length, "number of hashes");
        return hashes;
    }

    private static OpenLine ReadOpenLine(ByteReader reader) =>
        new(reader.Fixed32(), (int)reader.Count(OpenLine.MostBytes, "length"), reader.Count(1L << 40, "time"));

    private void WriteShared(ByteWriter writer, string text) => _texts.Write(writer, text, writer.Text);

    private string ReadShared(ByteReader reader) => _texts.Read(reader, reader.Text);

    private Trail ReadTrail(ByteReader reader)
    {
        ulong purpose = reader.Fixed64();
        ulong selection = reader.Fixed64();
        Feed? feed = reader.Flag() ? new Feed(reader.List(2, ReadOption)) : null;
        IReadOnlyList<ReadMark> marks = _lists.Read(reader, () => reader.List(21, () => ReadOneMark(reader)));
        return new Trail(purpose, marks) { Feed = feed, Selection = selection };

        KeyValuePair<string, string[]> ReadOption() => new(ReadShared(reader), reader.List(1, () => ReadShared(reader)));
    }

    private void Write(ByteWriter writer, ReadMark mark)
    {
        Has has =
            (mark.Place.Identity != 0 ? Has.Identity : Has.None)
            | (mark.ArchiveHash != 0 ? Has.Archive : Has.None)
            | (mark.Header.Length + mark.Fields.Length + mark.Types.Length > 0 ? Has.Header : Has.None)
            | (mark.OpenLine is not null ? Has.OpenLine : Has.None)
            | (mark.IsDocument ? Has.Document : Has.None)
            | (mark.IsCopy ? Has.Copy : Has.None);
        writer.Count((int)has);
        WriteShared(writer, mark.Place.Machine);
        WriteShared(writer, mark.Place.Folder);
        writer.Text(mark.Place.Name);
        if (has.HasFlag(Has.Identity))
        {
            writer.Fixed64(mark.Place.Identity);
        }

        writer.Count(mark.Offset);
        writer.Count(mark.Lines);
        writer.Count(mark.FirstRows);
        writer.List(mark.Starts, writer.Fixed32);
        writer.List(mark.Ends, writer.Fixed32);
        writer.Fixed32(mark.Middle);
        writer.Fixed64(mark.TailHash);
        if (has.HasFlag(Has.Archive))
        {
            writer.Fixed64(mark.ArchiveHash);
        }

        if (has.HasFlag(Has.Header))
        {
            WriteShared(writer, mark.Header);
            WriteShared(writer, mark.Fields);
            WriteShared(writer, mark.Types);
        }

        if (mark.OpenLine is { } line)
        {
            writer.Fixed32(line.Hash);
            writer.Count(line.Length);
            writer.Count(line.Since);
        }
    }

    private ReadMark ReadOneMark(ByteReader reader)
    {
        var has = (Has)reader.Count((int)Has.All, "flag");
        string machine = ReadShared(reader);
        string path = ReadShared(reader) + reader.Text();
        return new ReadMark
        {
            Place = new Place(machine, path, has.HasFlag(Has.Identity) ? reader.Fixed64() : 0),
            Offset = reader.Count(1L << 60, "offset"),
            Lines = reader.Count(1L << 60, "line"),
            FirstRows = (int)reader.Count(Landmarks.MostRows, "number of rows"),
            Starts = ReadSteps(reader),
            Ends = ReadSteps(reader),
            Middle = reader.Fixed32(),
            TailHash = reader.Fixed64(),
            ArchiveHash = has.HasFlag(Has.Archive) ? reader.Fixed64() : 0,
            Header = has.HasFlag(Has.Header) ? ReadShared(reader) : "",
            Fields = has.HasFlag(Has.Header) ? ReadShared(reader) : "",
            Types = has.HasFlag(Has.Header) ? ReadShared(reader) : "",
            OpenLine = has.HasFlag(Has.OpenLine) ? ReadOpenLine(reader) : null,
            IsDocument = has.HasFlag(Has.Document),
            IsCopy = has.HasFlag(Has.Copy),
        };
    }

    /// <summary>Writes a value the first time, after a zero; later its number, counted from one.</summary>
    private sealed class Shared<T>
        where T : notnull
    {
        private readonly Dictionary<T, int> _numbers = [];
        private readonly List<T> _read = [];

        public void Write(ByteWriter writer, T value, Action<T> write)
        {
            writer.Count(_numbers.TryGetValue(value, out int number) ? number : 0);
            if (number == 0)
            {
                write(value);
                _numbers.Add(value, _numbers.Count + 1);
            }
        }

        public T Read(ByteReader reader, Func<T> read)
        {
            int number = (int)reader.Count(_read.Count, "reference");
            if (number == 0)
            {
                _read.Add(read());
            }

            return _read[(number == 0 ? _read.Count : number) - 1];
        }
    }
}
