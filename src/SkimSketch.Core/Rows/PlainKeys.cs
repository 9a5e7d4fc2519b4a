using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>
/// The fingerprints of the keys that need no care: each part is one run of ASCII with no blank to trim, or one number written
/// without an exponent or a culture. They are what <see cref="KeyEncoder"/> gives, computed a column at a time.
/// </summary>
internal sealed class PlainKeys(RowBatch batch, KeyRules rules, NumberText numbers, NullValues nulls)
{
    /// <summary>Stands for a key that is not plain.</summary>
    public const ulong None = KeyEncoder.Vacant;

    // Normal forms are first written for this many rows, and then hashed: reading back what was just stored stalls a core.
    private const int RowsAtOnce = 128;
    private const int LongestKey = 256;
    private const int Stride = LongestKey + AsciiRun.Slack;

    // As a row's length, this leaves no room for any further part.
    private const int NotPlain = Stride;

    private static readonly byte[] WayByLength = [.. Enumerable.Range(-1, NotPlain + 1).Select(KeyHash.WayOf)];

    private readonly KeyHash _hash = new(rules.Seed);
    private readonly byte[] _normal = new byte[RowsAtOnce * Stride];

    // The bytes written for each row, with the separator that follows each part.
    private readonly int[] _lengths = new int[RowsAtOnce];
    private ulong[] _fingerprints = [];
    private Cell[][] _parts = [];

    public static bool Exist(KeyRules rules) => rules is { DomainBits: 0, Type: KeyType.Text or KeyType.Number };

    /// <summary>For each of the rows, its fingerprint or <see cref="None"/>. Good until the next call.</summary>
    [MethodImpl(Hot.Step)]
    public ReadOnlySpan<ulong> Of(int[] slots, ReadOnlySpan<int> rows)
    {
        if (_fingerprints.Length < rows.Length)
        {
            _fingerprints = new ulong[Math.Max(rows.Length, 2 * _fingerprints.Length)];
        }

        if (_parts.Length < slots.Length)
        {
            _parts = new Cell[slots.Length][];
        }

        for (int part = 0; part < slots.Length; part++)
        {
            _parts[part] = batch.Column(slots[part]).ByRow(batch.Count);
        }

        batch.Scratch.Reserve(AsciiRun.Slack);
        HashAll(slots.Length, rows);
        return _fingerprints.AsSpan(0, rows.Length);
    }

    [MethodImpl(Hot.Loop)]
    private void HashAll(int parts, ReadOnlySpan<int> rows)
    {
        for (int first = 0; first < rows.Length; first += RowsAtOnce)
        {
            ReadOnlySpan<int> some = rows.Slice(first, Math.Min(RowsAtOnce, rows.Length - first));
            _lengths.AsSpan(0, some.Length).Clear();
            for (int part = 0; part < parts; part++)
            {
                if (rules.Type == KeyType.Number)
                {
                    AppendNumbers(_parts[part], some);
                }
                else
                {
                    AppendTexts(_parts[part], some);
                }
            }

            HashByLength(_fingerprints.AsSpan(first, some.Length));
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AppendTexts(Cell[] cells, ReadOnlySpan<int> rows)
    {
        var run = new AsciiRun(foldsCase: !rules.CaseSensitive);
        ulong nullLengths = nulls.Lengths;
        RowBatch source = batch;
        ref int length = ref _lengths[0];
        ref byte normal = ref _normal[0];
        foreach (int row in rows)
        {
            ref readonly Cell cell = ref cells[row];
            int used = length;
            int size = cell.Length;
            length = NotPlain;
            byte[] bytes = source.BytesOf(cell);
            if (IsCandidate(cell, bytes, used, nullLengths))
            {
                ref byte text = ref bytes[cell.Start];
                ref byte target = ref Unsafe.Add(ref normal, (uint)used);
                if (text > ' ' && Unsafe.Add(ref text, (uint)size - 1) > ' ' && run.TryCopy(ref text, size, ref target))
                {
                    Unsafe.Add(ref target, (uint)size) = KeyEncoder.PartSeparator;
                    length = used + size + 1;
                }
            }

            length = ref Unsafe.Add(ref length, 1);
            normal = ref Unsafe.Add(ref normal, Stride);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AppendNumbers(Cell[] cells, ReadOnlySpan<int> rows)
    {
        var run = new AsciiRun(foldsCase: false);
        ulong nullLengths = nulls.Lengths;
        Span<int> lengths = _lengths.AsSpan(0, rows.Length);
        ref byte normal = ref _normal[0];
        for (int i = 0; i < lengths.Length; i++)
        {
            ref readonly Cell cell = ref cells[rows[i]];
            int length = cell.Length;
            int used = lengths[i];
            lengths[i] = NotPlain;
            byte[] bytes = batch.BytesOf(cell);
            if (!IsCandidate(cell, bytes, used, nullLengths))
            {
                continue;
            }

            ref byte text = ref bytes[cell.Start];
            if (text == '0' || !AsciiRun.IsDigits(ref text, length))
            {
                ReadOnlySpan<byte> shortest = numbers.NormalPartOf(bytes.AsSpan(cell.Start, length));
                text = ref MemoryMarshal.GetReference(shortest);
                length = shortest.Length;
            }

            ref byte target = ref Unsafe.Add(ref normal, (i * Stride) + used);
            if (length > 0 && run.TryCopy(ref text, length, ref target))
            {
                Unsafe.Add(ref target, length) = KeyEncoder.PartSeparator;
                lengths[i] = used + length + 1;
            }
        }
    }

    // This also makes the unchecked reads and writes above safe: both the text and its copy have their slack after them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCandidate(in Cell cell, byte[] bytes, int used, ulong nullLengths) =>
        cell.IsSingle
        && cell.Length > 0
        && cell.Length <= LongestKey - used
        && cell.Start <= bytes.Length - cell.Length - AsciiRun.Slack
        && ((nullLengths >> cell.Length) & 1) == 0;

    // Keys of mixed lengths, such as User99 and User123456, would otherwise cost more in mispredicted branches than in hashing.
    [MethodImpl(Hot.Loop)]
    private void HashByLength(Span<ulong> fingerprints)
    {
        Span<byte> rowsOfWay = stackalloc byte[KeyHash.Ways * RowsAtOnce];
        ReadOnlySpan<int> lengths = _lengths.AsSpan(0, fingerprints.Length);
        ReadOnlySpan<byte> ways = WayByLength;

        // A byte for each way. In memory, every count would wait for the store of the one before.
        uint counts = 0;
        for (int i = 0; i < lengths.Length; i++)
        {
            int way = ways[lengths[i]];
            rowsOfWay[(way * RowsAtOnce) + (byte)(counts >> (8 * way))] = (byte)i;
            counts += 1u << (8 * way);
        }

        for (int way = 0; way < KeyHash.Ways; way++)
        {
            Hash(rowsOfWay.Slice(way * RowsAtOnce, (byte)(counts >> (8 * way))), fingerprints);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Hash(ReadOnlySpan<byte> rows, Span<ulong> fingerprints)
    {
        int[] lengths = _lengths;
        byte[] normal = _normal;
        KeyHash hash = _hash;
        foreach (int i in rows)
        {
            int length = lengths[i];
            fingerprints[i] = length == NotPlain ? None : hash.Of(normal, i * Stride, length - 1);
        }
    }
}
