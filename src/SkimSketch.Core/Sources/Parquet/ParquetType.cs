#if NET
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Parquet.Meta;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Parquet;

/// <summary>
/// What a column's stored values mean, and so what their text is. The library's own conversions put timestamps without a zone
/// into the machine's, and cannot hold every decimal, so it is only asked for the stored values.
/// </summary>
internal sealed class ParquetType
{
    private const long SecondsInDay = 86_400;

    private static readonly long FirstSecond = DateTimeOffset.MinValue.ToUnixTimeSeconds();
    private static readonly long LastSecond = DateTimeOffset.MaxValue.ToUnixTimeSeconds();

    private readonly Meaning _meaning;
    private readonly bool _isUtc;

    // Of the stored whole number, how many digits are behind the point.
    private readonly int _scale;
    private bool _hasSeenBytes;

    private ParquetType(SchemaElement element)
    {
        LogicalType? logical = element.LogicalType;
        ConvertedType? legacy = element.ConvertedType;
        _meaning = MeaningOf(logical) ?? MeaningOf(legacy);
        _isUtc = logical?.TIMESTAMP?.IsAdjustedToUTC ?? true;
        TimeUnit? unit = logical?.TIMESTAMP?.Unit ?? logical?.TIME?.Unit;
        _scale =
            _meaning == Meaning.Decimal ? logical?.DECIMAL?.Scale ?? element.Scale ?? 0
            : unit?.NANOS is not null ? 9
            : unit?.MICROS is not null || legacy is ConvertedType.TIME_MICROS or ConvertedType.TIMESTAMP_MICROS ? 6
            : 3;
        Unpacking.Damage.ThrowIf(_scale is < 0 or > 1000);
    }

    private enum Meaning
    {
        Plain,
        Text,
        Unsigned,
        Decimal,
        Date,
        Time,
        Timestamp,
        Uuid,
        Half,
    }

    /// <summary>The first value of a column of bytes, if it reads as text. Some writers do not mark their strings.</summary>
    public string? UnmarkedText { get; private set; }

    /// <summary>The types of the leaf columns. They are taken out of the footer, so that the library converts nothing.</summary>
    public static Dictionary<SchemaElement, ParquetType> TakeFrom(FileMetaData footer)
    {
        Dictionary<SchemaElement, ParquetType> types = [];
        foreach (SchemaElement leaf in footer.Schema.Where(element => element.Type is not null))
        {
            types[leaf] = new ParquetType(leaf);
            leaf.LogicalType = null;
            leaf.ConvertedType = null;
        }

        return types;
    }

    public static CellKind WritePlain<T>(T value, ByteBuffer text)
        where T : struct
    {
        text.Append(InvariantText.Of(value));
        return CellKind.Typed;
    }

    /// <summary>The old kind of timestamp, which says nothing of its zone.</summary>
    public static CellKind Write(DateTime value, ByteBuffer text) =>
        WritePlain(DateTime.SpecifyKind(value, DateTimeKind.Unspecified), text);

    public CellKind Write(int value, ByteBuffer text) => Write(_meaning == Meaning.Unsigned ? (uint)value : (long)value, text);

    public CellKind Write(long value, ByteBuffer text) =>
        _meaning switch
        {
            Meaning.Unsigned => WriteFormatted((ulong)value, text),
            Meaning.Decimal => WriteDecimal(value, text),
            Meaning.Date => WriteSeconds(value * SecondsInDay, "yyyy-MM-dd", text),
            Meaning.Time => WriteMoment(value, "HH:mm:ss", isUtc: false, text),
            Meaning.Timestamp => WriteMoment(value, "s", _isUtc, text),
            _ => WriteFormatted(value, text),
        };

    public CellKind Write(ReadOnlyMemory<byte> value, ByteBuffer text)
    {
        ReadOnlySpan<byte> bytes = value.Span;
        switch (_meaning)
        {
            case Meaning.Text:
                text.Append(bytes);
                return CellKind.Text;
            case Meaning.Decimal:
                return WriteDecimal(new BigInteger(bytes, isBigEndian: true), text);
            case Meaning.Uuid:
                return WriteFormatted(new Guid(bytes, bigEndian: true), text);
            case Meaning.Half:
                return WritePlain((float)BinaryPrimitives.ReadHalfLittleEndian(bytes), text);
            default:
                if (!_hasSeenBytes && bytes.Length > 2)
                {
                    _hasSeenBytes = true;
                    UnmarkedText = bytes.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? null : Utf8Text.Decode(bytes);
                }

                text.Append(Convert.ToHexString(bytes));
                return CellKind.Typed;
        }
    }

    private static Meaning? MeaningOf(LogicalType? type) =>
        type switch
        {
            { STRING: not null } or { ENUM: not null } or { JSON: not null } => Meaning.Text,
            { INTEGER.IsSigned: false } => Meaning.Unsigned,
            { DECIMAL: not null } => Meaning.Decimal,
            { DATE: not null } => Meaning.Date,
            { TIME: not null } => Meaning.Time,
            { TIMESTAMP: not null } => Meaning.Timestamp,
            { UUID: not null } => Meaning.Uuid,
            { FLOAT16: not null } => Meaning.Half,
            _ => null,
        };

    private static Meaning MeaningOf(ConvertedType? type) =>
        type switch
        {
            ConvertedType.UTF8 or ConvertedType.ENUM or ConvertedType.JSON => Meaning.Text,
            ConvertedType.UINT_32 or ConvertedType.UINT_64 => Meaning.Unsigned,
            ConvertedType.DECIMAL => Meaning.Decimal,
            ConvertedType.DATE => Meaning.Date,
            ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS => Meaning.Time,
            ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS => Meaning.Timestamp,
            _ => Meaning.Plain,
        };

    private static CellKind WriteFormatted<T>(T value, ByteBuffer text, string? format = null)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(text.Reserve(40), out int written, format, CultureInfo.InvariantCulture);
        text.Length += written;
        return CellKind.Typed;
    }

    private static CellKind WriteSeconds(long seconds, string format, ByteBuffer text)
    {
        if (seconds < FirstSecond || seconds > LastSecond)
        {
            text.Append("is a date outside the years 1 to 9999.");
            return CellKind.Fault;
        }

        return WriteFormatted(DateTime.UnixEpoch.AddTicks(seconds * TimeSpan.TicksPerSecond), text, format);
    }

    private CellKind WriteMoment(long value, string format, bool isUtc, ByteBuffer text)
    {
        long unit = (long)Math.Pow(10, _scale);
        long fraction = ((value % unit) + unit) % unit;
        CellKind kind = WriteSeconds((value - fraction) / unit, format, text);
        if (kind != CellKind.Fault)
        {
            WriteFraction(fraction, text);
            text.Append(isUtc ? "Z" : "");
        }

        return kind;
    }

    private CellKind WriteDecimal(BigInteger value, ByteBuffer text)
    {
        BigInteger whole = BigInteger.DivRem(BigInteger.Abs(value), BigInteger.Pow(10, _scale), out BigInteger fraction);
        text.Append(value.Sign < 0 ? "-" : "");
        text.Append(whole.ToString(CultureInfo.InvariantCulture));
        WriteFraction(fraction, text);
        return CellKind.Typed;
    }

    private void WriteFraction(BigInteger fraction, ByteBuffer text)
    {
        if (!fraction.IsZero)
        {
            text.Append((byte)'.');
            text.Append(fraction.ToString(CultureInfo.InvariantCulture).PadLeft(_scale, '0').TrimEnd('0'));
        }
    }
}
#endif
