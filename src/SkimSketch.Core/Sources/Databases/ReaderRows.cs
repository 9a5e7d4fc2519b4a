using System.Collections;
using System.Data;
using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Databases;

/// <summary>A data reader's present result. Only wanted columns are fetched, in order, as sequential access demands.</summary>
internal sealed class ReaderRows : SerialSource
{
    // A reader that is used up looks just like an empty result, so those that gave rows are remembered.
    private static readonly ConditionalWeakTable<IDataReader, object> Used = new();

    private readonly IDataReader _reader;
    private readonly IReadObserver _observer;
    private readonly string[] _columns;
    private readonly string[] _names;
    private long _rows;

    public ReaderRows(string name, IDataReader reader, IReadObserver observer)
    {
        Name = name;
        _reader = reader;
        _observer = observer;
        try
        {
            _names = DataRecords.NamesOf(reader);
            _columns = ColumnMap.Usable(_names);
        }
        catch (Exception error) when (IsDrivers(error))
        {
            throw Failure(error);
        }
    }

    public override string Name { get; }

    public override string Description => $"{_reader.GetType().Name}, columns {Display.List(_columns)}";

    public override IReadOnlyList<string> Columns => _columns;

    public override void Dispose() { }

    protected override bool ReadRow(RowBatch batch, int[] slots, int position)
    {
        if (_rows == 0)
        {
            RefuseAmbiguousNames(batch.Fields);
        }

        try
        {
            if (!Advance())
            {
                return false;
            }

            for (int column = 0; column < slots.Length; column++)
            {
                if (slots[column] >= 0)
                {
                    Add(batch, slots[column], DataRecords.ValueOf(_reader, column));
                }
            }
        }
        catch (Exception error) when (IsDrivers(error))
        {
            throw Failure(error);
        }

        _rows++;
        batch.EndRow(position);
        return true;
    }

    private static bool IsDrivers(Exception error) => error is not (SketchException or OutOfMemoryException);

    private static void Add(RowBatch batch, int slot, object? value)
    {
        switch (value)
        {
            case null or DBNull:
                batch.AddEmpty(slot);
                break;
            case string text:
                batch.AddText(slot, text);
                break;
            case IDictionary:
                AddRecord(batch, slot);
                break;
            case IList list and not byte[]:
                foreach (object? element in list.Count == 0 ? new object?[1] : list)
                {
                    Add(batch, slot, element);
                }

                break;
            case not null when InvariantText.IsScalar(value) || value.ToString() != value.GetType().ToString():
                batch.AddText(slot, InvariantText.Of(value), CellKind.Typed);
                break;
            default:
                AddRecord(batch, slot);
                break;
        }
    }

    // As for objects, only a column that was asked for by name is at fault for not being a key.
    private static void AddRecord(RowBatch batch, int slot)
    {
        if (slot < batch.Fields.Named)
        {
            batch.AddText(slot, "is a record, not a single value. Select one of its parts in the query.", CellKind.Fault);
        }
        else
        {
            batch.AddEmpty(slot);
        }
    }

    private void RefuseAmbiguousNames(FieldSlots fields)
    {
        IEnumerable<string> repeated = _names.Where((name, column) => name.Length > 0 && name != _columns[column]);
        if (repeated.Intersect(fields.Wanted.Columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } twice)
        {
            throw new SketchException(
                SketchError.AmbiguousFile,
                $"The result has two columns named {Display.Quote(twice)}. Give one of them another name in the query."
            );
        }
    }

    private bool Advance()
    {
        bool hasRow = _reader.Read();
        if (_rows == 0 && hasRow)
        {
            Used.GetOrCreateValue(_reader);
        }
        else if (_rows == 0 && Used.TryGetValue(_reader, out _))
        {
            _observer.Warning("The data reader has been read before, and has no rows left. Run the query again for each use.");
        }

        return hasRow;
    }

    private SketchException Failure(Exception error) =>
        new(
            SketchError.DatabaseFailed,
            $"The reader failed after {Display.Number(_rows)} rows, of which none was kept: {Display.Escape(error.Message)}",
            error
        );
}
