#if NET
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using SkimSketch.Sources.Resuming;
using SkimSketch.Sources.Text;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Parquet;

/// <summary>The rows of a Parquet file. Only the wanted columns are read, one row group at a time.</summary>
internal sealed class ParquetRows : SerialSource
{
    private const string Kind = "Parquet file";
    private const long LargestGroup = 1L << 30;

    private readonly Stream _file;
    private readonly SourceRequest _request;
    private readonly ParquetReader _reader;
    private readonly List<ParquetColumn> _columns = [];
    private readonly string[] _names;
    private bool _isBegun;
    private bool _isResumed;
    private int _nextGroup;
    private long _rowsLeftInGroup;
    private long _rows;

    public ParquetRows(string path, Stream file, SourceRequest request)
    {
        Name = path;
        _file = new BufferedStream(file, 16 << 10);
        _request = request;
        try
        {
            _reader = Wait(() => ParquetReader.CreateAsync(_file));
            FileMetaData footer = _reader.Metadata!;
            Damage.ThrowIf(footer.RowGroups.Sum(group => group.NumRows) != footer.NumRows);
            Dictionary<SchemaElement, ParquetType> types = ParquetType.TakeFrom(footer);
            foreach (Field field in _reader.Schema.Fields)
            {
                AddColumns(field, field.Name.Trim(), types);
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damage.Error(Kind, error);
        }

        _names = ColumnMap.Usable([.. _columns.Select(column => column.Name)]);
    }

    public override string Name { get; }

    public override string Description => $"Parquet, {_reader.RowGroupCount} row group(s), columns {Display.List(_names)}";

    public override IReadOnlyList<string> Columns => _names;

    public override bool IsResumed => _isResumed;

    public override (long Done, long Total) Progress =>
        ((long)((double)_rows / Math.Max(1, _reader.Metadata!.NumRows) * _file.Length), _file.Length);

    /// <summary>The library is asynchronous. On the pool it cannot wait for a caller's own, blocked thread.</summary>
    public static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    public override void Dispose() => _file.Dispose();

    protected override bool ReadRow(RowBatch batch, int[] slots, int position)
    {
        if (!_isBegun)
        {
            Begin(batch);
        }

        try
        {
            while (_rowsLeftInGroup == 0)
            {
                if (_isResumed || _nextGroup == _reader.RowGroupCount)
                {
                    return false;
                }

                Load(_reader.OpenRowGroupReader(_nextGroup++), [.. _columns.Where((_, column) => slots[column] >= 0)]);
            }

            for (int column = 0; column < slots.Length; column++)
            {
                if (slots[column] >= 0)
                {
                    _columns[column].AddNextRow(batch, slots[column], position);
                }
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damage.Error(Kind, error);
        }

        _rows++;
        _rowsLeftInGroup--;
        batch.EndRow(position);
        return true;
    }

    // The library throws a bare IOException at a missing footer, and asks for as much memory as a damaged length says.
    private static bool IsDamage(Exception error) =>
        Damage.Explains(error) || error is OutOfMemoryException || error is IOException { HResult: unchecked((int)0x80131620) };

    private void Begin(RowBatch batch)
    {
        _isBegun = true;
        _ = new ColumnMap([.. _columns.Select(column => column.Name)], batch);
        _isResumed = _request.History is { } history && !WholeFiles.IsNew(history, Name, _file, _request.Observer);
    }

    // As in JSON, the parts of a record have dotted names, and a list is its elements.
    private void AddColumns(Field field, string name, Dictionary<SchemaElement, ParquetType> types)
    {
        switch (field)
        {
            case DataField leaf:
                _columns.Add(ParquetColumn.Of(name, leaf, types[leaf.SchemaElement!]));
                break;
            case ListField list:
                AddColumns(list.Item, name, types);
                break;
            case MapField map:
                AddColumns(map.Key, $"{name}.key", types);
                AddColumns(map.Value, $"{name}.value", types);
                break;
            case StructField record:
                foreach (Field part in record.Fields)
                {
                    AddColumns(part, $"{name}.{part.Name}", types);
                }

                break;
        }
    }

    private void Load(ParquetRowGroupReader group, ParquetColumn[] wanted)
    {
        Damage.ThrowIf(group.RowCount < 0);
        if (group.RowCount == 0)
        {
            return;
        }

        long memory = wanted.Sum(column => column.Check(group, _file));
        if (memory > LargestGroup)
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                $"The wanted columns of a row group of {Display.Number(group.RowCount)} rows take more than "
                    + $"{Display.Bytes(LargestGroup)}. Name fewer with -Property, or write the file with smaller row groups."
            );
        }

        foreach (ParquetColumn column in wanted)
        {
            _request.Cancellation.ThrowIfCancellationRequested();
            column.Load(group);
        }

        _rowsLeftInGroup = group.RowCount;
    }
}
#endif
