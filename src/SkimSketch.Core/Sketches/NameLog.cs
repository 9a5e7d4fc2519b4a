using System.Buffers.Binary;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches;

/// <summary>
/// Names in the order that they came, as UTF-8. Adding one is only a copy; the index is made when a name is first asked for.
/// A key may be in it twice, and then its first name holds.
/// </summary>
internal sealed class NameLog
{
    // Each entry is a fingerprint, a length and the text.
    private const int HeadBytes = sizeof(ulong) + sizeof(ushort);

    private ByteBuffer _entries = new(0);

    // Snapshots are read by several threads, which may each make an index; any of them will do.
    private volatile Index? _index;

    public int Bytes => _entries.Length;

    /// <summary>With the room for further names.</summary>
    public int ReservedBytes => _entries.Bytes.Length;

    /// <summary>In the order of their fingerprints.</summary>
    public IEnumerable<(ulong Key, string Name)> Entries => Indexed.Keys.Select(key => (key, this[key]!));

    private Index Indexed => _index ??= MakeIndex();

    public string? this[ulong key]
    {
        get
        {
            Index index = Indexed;
            int found = Array.BinarySearch(index.Keys, key);
            return found < 0 ? null : Encoding.UTF8.GetString(TextAt(index.Starts[found]));
        }
    }

    public static int BytesFor(ReadOnlySpan<byte> name) => HeadBytes + name.Length;

    public void Add(ulong key, ReadOnlySpan<byte> name)
    {
        Span<byte> entry = _entries.Reserve(BytesFor(name));
        BinaryPrimitives.WriteUInt64LittleEndian(entry, key);
        BinaryPrimitives.WriteUInt16LittleEndian(entry.Slice(sizeof(ulong)), (ushort)name.Length);
        name.CopyTo(entry.Slice(HeadBytes));
        _entries.Length += BytesFor(name);
        _index = null;
    }

    /// <summary>Copies another log's names of the wanted keys, as far as they fit.</summary>
    public void AddFrom(NameLog other, Func<ulong, bool> isWanted, long mostBytes)
    {
        for (int start = 0; start < other.Bytes; start += BytesFor(other.TextAt(start)))
        {
            if (Bytes + BytesFor(other.TextAt(start)) <= mostBytes && isWanted(other.KeyAt(start)))
            {
                Add(other.KeyAt(start), other.TextAt(start));
            }
        }
    }

    /// <summary>One name for each key that a table still has, as far as they fit.</summary>
    public NameLog Of(KeyTable keys, long mostBytes)
    {
        var kept = new NameLog();
        HashSet<ulong> seen = [];
        kept.AddFrom(this, key => keys.TryGet(key, out _) && seen.Add(key), mostBytes);
        return kept;
    }

    public NameLog Clone()
    {
        var copy = new NameLog { _entries = new ByteBuffer(Bytes), _index = _index };
        copy._entries.Append(_entries.Span);
        return copy;
    }

    private ulong KeyAt(int start) => BinaryPrimitives.ReadUInt64LittleEndian(_entries.Span.Slice(start));

    private ReadOnlySpan<byte> TextAt(int start) =>
        _entries.Span.Slice(
            start + HeadBytes,
            BinaryPrimitives.ReadUInt16LittleEndian(_entries.Span.Slice(start + sizeof(ulong)))
        );

    private Index MakeIndex()
    {
        List<int> all = [];
        for (int start = 0; start < Bytes; start += BytesFor(TextAt(start)))
        {
            all.Add(start);
        }

        int[] starts = [.. all];
        ulong[] keys = Array.ConvertAll(starts, KeyAt);
        Array.Sort(keys, starts);
        int count = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            if (count > 0 && keys[count - 1] == keys[i])
            {
                starts[count - 1] = Math.Min(starts[count - 1], starts[i]);
                continue;
            }

            keys[count] = keys[i];
            starts[count] = starts[i];
            count++;
        }

        Array.Resize(ref keys, count);
        return new Index(keys, starts);
    }

    private sealed record Index(ulong[] Keys, int[] Starts);
}
