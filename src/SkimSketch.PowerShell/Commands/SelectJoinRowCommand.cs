using System.Data;
using SkimSketch.Planning;
using SkimSketch.Planning.Exact;
using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Select, "JoinRow")]
[OutputType(typeof(PSObject))]
public sealed class SelectJoinRowCommand : JoinCmdlet
{
    private RowSelector? _selector;
    private PipedFiles? _files;
    private PipedRows? _rows;

    [Parameter]
    public SwitchParameter Unmatched { get; set; }

    private protected override void Begin()
    {
        base.Begin();

        // The usual advice, to sketch the rows, would lead to another error here.
        if (!Sides.IsPiped && Array.Exists(Left!, item => Values.Unwrap(item) is PSObject or DataRow && !SketchBag.IsBag(item)))
        {
            throw SketchException.InvalidOption("-Left takes files or a reader. Pipe rows in: $rows | Select-JoinRow list.csv");
        }
    }

    private protected override void Process()
    {
        if (!Sides.IsPiped || Values.Unwrap(InputObject) is IDataReader)
        {
            Select(InputObject);
            return;
        }

        if (_selector is null)
        {
            (Table left, Table? right) = Sides.TablesForPipedRows();
            _selector = new RowSelector(new PlanRunner(Sides.Observer, Cancellation), left, right);

            // Beside piped rows of any other kind, -Format is for the right side.
            bool areFiles = Values.Unwrap(Values.Elements(InputObject).FirstOrDefault()) is FileSystemInfo;
            string? format = Bound.ContainsKey(nameof(Format)) ? nameof(Format) : null;
            _files = areFiles ? new PipedFiles(_selector.LeftSpec, format, Sides.Observer) : null;
        }

        if (_files?.TryTake(InputObject) != true)
        {
            _rows ??= new PipedRows(this, Sides, _selector, Unmatched);
            _rows.Add(InputObject);
        }
    }

    private protected override void End()
    {
        _rows?.End();
        _selector?.WarnOfKeys();
        if (_files?.Paths is { Count: > 0 } paths)
        {
            Select(paths.Select(path => new FileInfo(path)).ToArray());
        }
    }

    private void Select(object? piped)
    {
        (Table left, Table? right) = Sides.Tables(piped);
        Sides.Join(left, right).SelectRows(Write, Unmatched);
    }

    private bool Write(IReadOnlyDictionary<string, object?> row)
    {
        if (row.Count == 1 && row.TryGetValue(WantedColumns.Self, out object? line))
        {
            WriteObject(line);
            return true;
        }

        var record = new PSObject();
        foreach (KeyValuePair<string, object?> field in row)
        {
            // Validation would refuse a column with a name such as PSObject.
            var property = new PSNoteProperty(field.Key.Length > 0 ? field.Key : "(value)", field.Value);
            record.Properties.Add(property, preValidated: true);
        }

        WriteObject(record);
        return true;
    }
}
