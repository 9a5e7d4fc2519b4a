#if NET
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using SkimSketch.Keys;
using SkimSketch.Sources.Unpacking;
using Physical = Parquet.Meta.Type;

namespace SkimSketch.Sources.Parquet;

/// <summary>One leaf column, holding the values of the present row group.</summary>
internal abstract class ParquetColumn(string name)
{
    private delegate CellKind Writer<T>(T value, ByteBuffer text);

    public string Name => name;

    public static ParquetColumn Of(string name, DataField field, ParquetType type) =>
        field.SchemaElement!.Type switch
        {
            Physical.BOOLEAN => new Values<bool>(name, field, type, ParquetType.WritePlain),
            Physical.FLOAT => new Values<float>(name, field, type, ParquetType.WritePlain),
            Physical.DOUBLE => new Values<double>(name, field, type, ParquetType.WritePlain),
            Physical.INT32 => new Values<int>(name, field, type, type.Write),
            Physical.INT64 => new Values<long>(name, field, type, type.Write),
            Physical.INT96 => new Values<DateTime>(name, field, type, ParquetType.Write),
            _ => new Values<ReadOnlyMemory<byte>>(name, field, type, type.Write),
        };

    /// <summary>Checks the column's pages in a row group, and returns about how many bytes loading them takes.</summary>
    public abstract long Check(ParquetRowGroupReader group, Stream file);

    public abstract void Load(ParquetRowGroupReader group);

    public abstract void AddNextRow(RowBatch batch, int slot, int position);

    // There is a level for each value, null and empty list. A value is there where the definition level is at its highest,
    // and a row starts where the repetition level is zero.
    private sealed class Values<T>(string name, DataField field, ParquetType type, Writer<T> write) : ParquetColumn(name)
        where T : struct
    {
        private const int ArrayOverhead = 24;

        private readonly int _defined = field.MaxDefinitionLevel;
        private readonly bool _isList = field.MaxRepetitionLevel > 0;
        private T[] _values = [];
        private int[] _definitions = [];
        private int[] _repetitions = [];
        private int _levels;
        private int _nextLevel;
        private int _nextValue;

        public override long Check(ParquetRowGroupReader group, Stream file)
        {
            ColumnMetaData chunk = group.GetMetadata(field)!.MetaData!;
            Damage.ThrowIf(_isList ? chunk.NumValues < group.RowCount : chunk.NumValues != group.RowCount);
            long unpacked = ParquetPages.Check(Name, chunk, _isList, file);
            int each = Unsafe.SizeOf<T>() + (_defined > 0 ? sizeof(int) : 0) + (_isList ? sizeof(int) : 0);

            // Each text that is not in a dictionary becomes an array, and took at least four bytes for its length.
            long texts =
                _values is ReadOnlyMemory<byte>[] ? unpacked + (ArrayOverhead * Math.Min(chunk.NumValues, unpacked / 4)) : 0;
            return checked((each * chunk.NumValues) + texts);
        }

        public override void Load(ParquetRowGroupReader group)
        {
            ColumnMetaData chunk = group.GetMetadata(field)!.MetaData!;

            // The library would decode these for nothing, and not always without an error.
            chunk.Statistics = null;
            _levels = (int)chunk.NumValues;
            _nextLevel = 0;
            _nextValue = 0;
            if (_values.Length < _levels)
            {
                _values = new T[_levels];
                _definitions = new int[_defined > 0 ? _levels : 0];
                _repetitions = new int[_isList ? _levels : 0];
            }

            try
            {
                ParquetRows.Wait(() => ReadAsync(group));
            }
            catch (Exception error) when (Damage.Explains(error))
            {
                throw new SketchException(
                    SketchError.MalformedFile,
                    $"The column {Display.Quote(Name)} is damaged, or in an encoding that cannot be read "
                        + $"({chunk.Codec}; {string.Join(", ", chunk.Encodings)}). If another program reads the file, write it "
                        + "again with that one's default settings.",
                    error
                );
            }

            Damage.ThrowIf(_isList && (_repetitions[0] != 0 || _repetitions.AsSpan(0, _levels).Count(0) != group.RowCount));
        }

        [MethodImpl(Hot.Loop)]
        public override void AddNextRow(RowBatch batch, int slot, int position)
        {
            do
            {
                int start = batch.Scratch.Length;
                bool isDefined = _defined == 0 || _definitions[_nextLevel] == _defined;
                batch.AddScratch(slot, start, isDefined ? write(_values[_nextValue++], batch.Scratch) : CellKind.Text);
                _nextLevel++;
            } while (_isList && _nextLevel < _levels && _repetitions[_nextLevel] > 0);

            if (type.UnmarkedText is { } text && !batch.Findings.HasDoubt(nameof(type.UnmarkedText)))
            {
                batch.Findings.AddDoubt(
                    nameof(type.UnmarkedText),
                    position,
                    $"the column {Display.Quote(Name)} is marked as bytes, so its keys are in hex, yet it holds "
                        + $"{Display.Quote(text)}. To join it with text, write it as a string column."
                );
            }
        }

        private async Task<bool> ReadAsync(ParquetRowGroupReader group)
        {
            Memory<int>? none = null;
            await group
                .ReadRawAsync(
                    field,
                    _values.AsMemory(0, _levels),
                    _defined > 0 ? _definitions.AsMemory(0, _levels) : none,
                    _isList ? _repetitions.AsMemory(0, _levels) : none
                )
                .ConfigureAwait(false);
            return true;
        }
    }
}
#endif
