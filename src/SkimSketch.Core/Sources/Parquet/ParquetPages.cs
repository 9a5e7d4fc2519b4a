#if NET
using System.IO.Hashing;
using Parquet.Meta;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Parquet;

/// <summary>
/// Walks the pages of a column, whose sizes and checksums the library does not check. A page's header is a struct in Thrift's
/// compact protocol, and its first fields are 32-bit integers.
/// </summary>
internal static class ParquetPages
{
    private const int UnpackedSize = 2;
    private const int PackedSize = 3;
    private const int Checksum = 4;
    private const int Version1 = 5;
    private const int Version2 = 8;
    private const int EncodingInVersion1 = (100 * Version1) + 2;
    private const int EncodingInVersion2 = (100 * Version2) + 4;

    private const int True = 1;
    private const int False = 2;
    private const int Int32 = 5;
    private const int Int64 = 6;
    private const int Binary = 8;
    private const int Struct = 12;

    /// <summary>Returns the bytes that the pages unpack to.</summary>
    public static long Check(string column, ColumnMetaData chunk, bool isList, Stream file)
    {
        Refuse(column, chunk.Codec is CompressionCodec.LZO or CompressionCodec.LZ4, $"the outdated compression {chunk.Codec}");
        long start = new[] { chunk.DictionaryPageOffset ?? 0, chunk.DataPageOffset }.Where(offset => offset > 0).Min();
        long unpacked = 0;
        var reader = new BinaryReader(file);
        file.Position = start;
        while (file.Position < start + chunk.TotalCompressedSize)
        {
            Dictionary<int, int> header = [];
            ReadStruct(reader, 0, header);
            bool isVersion2 = header.TryGetValue(EncodingInVersion2, out int encoding);
            bool isRuns = (Encoding)(isVersion2 ? encoding : header.GetValueOrDefault(EncodingInVersion1)) == Encoding.RLE;
            Refuse(column, isVersion2 && isList, "lists in pages of version 2");
            Refuse(column, isRuns, "run-length encoded booleans, as pages of version 2 have");

            long end = file.Position + header[PackedSize];
            Damage.ThrowIf(header[PackedSize] < 0 || header[UnpackedSize] < 0 || end > file.Length);
            if (header.TryGetValue(Checksum, out int expected))
            {
                Damage.ThrowIf(Crc32.HashToUInt32(reader.ReadBytes(header[PackedSize])) != (uint)expected);
            }

            unpacked += header[UnpackedSize];
            file.Position = end;
        }

        return unpacked;
    }

    // The library fails on these, or worse, gives wrong values.
    private static void Refuse(string column, bool isUsed, string feature)
    {
        if (isUsed)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                $"The column {Display.Quote(column)} cannot be read, because it uses {feature}. Name other columns with "
                    + "-Property, or write the file again with the default settings of DuckDB, pyarrow or Spark."
            );
        }
    }

    // Collects the integers by the numbers of their fields. Field 2 of the struct in field 5 is 502.
    private static void ReadStruct(BinaryReader reader, int parent, Dictionary<int, int> integers)
    {
        int field = 100 * parent;
        for (int tag = reader.ReadByte(); tag != 0; tag = reader.ReadByte())
        {
            field = tag >= 16 ? field + (tag >> 4) : (100 * parent) + (int)ReadSigned(reader);
            switch (tag & 15)
            {
                case True or False:
                    break;
                case Int32 or Int64:
                    integers[field] = (int)ReadSigned(reader);
                    break;
                case Binary:
                    uint length = (uint)reader.Read7BitEncodedInt();
                    reader.BaseStream.Position += length;
                    break;
                case Struct when field is > 0 and < 1_000_000 && field > parent:
                    ReadStruct(reader, field, integers);
                    break;
                default:
                    throw new InvalidDataException();
            }
        }
    }

    private static long ReadSigned(BinaryReader reader)
    {
        long zigzag = reader.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
#endif
