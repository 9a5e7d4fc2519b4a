using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace SkimSketch.Sources.Unpacking;

/// <summary>The check that follows a block of an xz file.</summary>
internal sealed class XzCheck(byte type) : IDisposable
{
    private const byte NoCheck = 0;
    private const byte Crc32Check = 1;
    private const byte Crc64Check = 4;
    private const byte Sha256Check = 10;

    // ECMA-182's polynomial with its bits reversed. The runtime's Crc64 takes them in the other order.
    private const ulong Polynomial = 0xC96C5795D7870F42;

    private static readonly ulong[] Remainders = [.. Enumerable.Range(0, 256).Select(RemainderOf)];

    private readonly Crc32? _crc32 = type == Crc32Check ? new() : null;
    private readonly IncrementalHash? _sha256 = type == Sha256Check ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    private ulong _crc64 = ulong.MaxValue;

    [MethodImpl(Hot.Loop)]
    public void Append(byte[] bytes, int offset, int count)
    {
        _crc32?.Append(bytes.AsSpan(offset, count));
        _sha256?.AppendData(bytes, offset, count);
        if (type == Crc64Check)
        {
            ulong[] remainders = Remainders;
            ulong crc = _crc64;
            foreach (byte value in bytes.AsSpan(offset, count))
            {
                crc = remainders[(byte)(crc ^ value)] ^ (crc >> 8);
            }

            _crc64 = crc;
        }
    }

    /// <summary>The bytes that the file must have.</summary>
    public byte[] Finish()
    {
        var crc64 = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(crc64, ~_crc64);
        return type switch
        {
            NoCheck => [],
            Crc32Check => _crc32!.GetCurrentHash(),
            Crc64Check => crc64,
            Sha256Check => _sha256!.GetHashAndReset(),
            _ => throw new InvalidDataException(),
        };
    }

    public void Dispose() => _sha256?.Dispose();

    private static ulong RemainderOf(int value)
    {
        ulong remainder = (ulong)value;
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
        }

        return remainder;
    }
}
