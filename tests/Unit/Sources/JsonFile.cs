using System.Text;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources;

/// <summary>What reading a text gave: each row as its fields' values, with | between fields and + between elements.</summary>
internal sealed class JsonFile : RowSink
{
    private readonly string[] _fields;

    public JsonFile(string text, string fields, ReadOptions? options = null)
        : this(Encoding.UTF8.GetBytes(text), fields, options) { }

    public JsonFile(byte[] content, string fields, ReadOptions? options = null)
    {
        _fields = fields.Split(',');
        Spec = new RowSpec { Keys = [new KeySpec(_fields, new SketchOptions().KeyRules)] };
        using var file = new TextFile(content);
        new Scan(this, options ?? new ReadOptions(), Observer, default).ReadAll([new FileInput(file.Path)]);
    }

    public override RowSpec Spec { get; }

    public RecordingObserver Observer { get; } = new();

    public List<string> Rows { get; } = [];

    public override bool Feed(KeyedRows rows)
    {
        RowBatch batch = rows.Batch;
        for (int row = 0; row < batch.Count; row++)
        {
            Rows.Add(string.Join('|', _fields.Select(field => TextOf(batch, batch[batch.Fields.Of(field), row]))));
        }

        return true;
    }

    public override string ToString() => string.Join(' ', Rows);

    private static string TextOf(RowBatch batch, Cell cell)
    {
        string text = cell.Kind == CellKind.Fault ? "!" : Encoding.UTF8.GetString(batch.TextOf(cell));
        return batch.TryGetNext(ref cell) ? $"{text}+{TextOf(batch, cell)}" : text;
    }
}
