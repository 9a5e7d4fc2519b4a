using SkimSketch.Rows;
using SkimSketch.Sources;
using SkimSketch.Sources.Json;
using SkimSketch.Sources.Lines;

namespace SkimSketch.PowerShell.Objects;

/// <summary>Fills a batch from pipeline objects, as a parser does from a file.</summary>
internal sealed class ObjectMapper(RowSpec spec, RowBatch batch)
{
    private const int RowsSearchedForNames = 1000;
    private const string FormatRecords = "Microsoft.PowerShell.Commands.Internal.Format";

    private readonly ScriptFields? _scripts = spec.Computed as ScriptFields;
    private readonly (string Name, int Slot)[] _named = [.. spec.Wanted.Columns.Select(name => (name, batch.Fields.Of(name)))];
    private readonly LinePattern? _pattern = LinePattern.For(batch);
    private int _searched;

    /// <summary>The names that the first rows had, for the message when a wanted one is missing.</summary>
    public List<string> SeenNames { get; } = [];

    /// <summary>Whether any row was more than <c>$null</c>.</summary>
    public bool HasContent { get; private set; }

    /// <summary>What the first row suggests the user meant.</summary>
    public string Advice { get; private set; } = "";

    public void Map(object? row, int position)
    {
        object? inner = Values.Unwrap(row);
        if (position == 0 && inner?.GetType().Namespace == FormatRecords)
        {
            throw new SketchException(
                _named.Length > 0 ? SketchError.PropertyNotFound : SketchError.InvalidOption,
                "The pipeline has the output of Format-Table or another Format cmdlet, which is a layout for the screen and "
                    + "holds no rows. Leave that cmdlet out; to pick columns, use Select-Object."
            );
        }

        if (_pattern is not null)
        {
            if (_pattern.TryAdd(inner as string ?? (inner is null ? "" : PSObject.AsPSObject(row!).ToString()), position))
            {
                _scripts?.FillRow(batch);
                batch.EndRow(position);
            }

            return;
        }

        if (inner is not null)
        {
            HasContent = true;
            Fill(row!, Values.IsScalar(inner));
        }

        _scripts?.FillRow(batch, row);
        batch.EndRow(position);
    }

    /// <summary>Notes the names of a row that lacks a wanted one.</summary>
    public void Search(object? row)
    {
        if (Values.Unwrap(row) is not { } inner || ++_searched > RowsSearchedForNames)
        {
            return;
        }

        IEnumerable<string> unseen = Names(row!, "", 0).Concat(batch.Fields.Noted).Except(SeenNames);
        SeenNames.AddRange(unseen.Take(RowsSearchedForNames - SeenNames.Count));
        Advice = inner switch
        {
            FileSystemInfo => " The rows are files; to read what is in them, add -Format Auto or use -Path.",
            string => " The rows are lines of text; take the key out with -Pattern, or pipe them through ConvertFrom-Csv or "
                + "ConvertFrom-Json.",
            _ when SeenNames is [var only] && only.IndexOfAny([';', '\t', '|']) >= 0 =>
                " Import-Csv may need -Delimiter; -Path finds it by itself.",
            _ => Advice,
        };
    }

    private static IEnumerable<string> Names(object record, string prefix, int depth) =>
        Members
            .Of(record)
            .SelectMany(member =>
                depth < 3 && Members.IsPlainRecord(record) && Fetch(member.Value) is { } value && Members.IsPlainRecord(value)
                    ? Names(value, $"{prefix}{member.Name}.", depth + 1)
                    : [prefix + member.Name]
            );

    // Nobody asked for this property by name, so its failure is an empty key and no error.
    private static object? Fetch(Func<object?> value)
    {
        try
        {
            return value();
        }
        catch (RuntimeException error) when (Errors.IsScriptFailure(error))
        {
            return null;
        }
    }

    // The journal's JSON has some texts as arrays of bytes, and so has what ConvertFrom-Json makes of it.
    private static object JournalText(object row, object[] list)
    {
        if (!Members.TryGet(row, JournalBytes.Mark, out _))
        {
            return list;
        }

        // A field that an entry has twice is a list, of texts and of such arrays.
        object?[] elements = [.. list.Select(Values.Unwrap)];
        bool areBytes = elements.Length > 0 && elements.All(element => element is (>= 0L and <= 255L) or (>= 0 and <= 255));
        return areBytes
            ? JournalBytes.TextOf([.. elements.Select(element => element is long wide ? (byte)wide : (byte)(int)element!)])
            : elements.Select(element => element is object[] inner ? JournalText(row, inner) : element).ToArray();
    }

    private void Fill(object row, bool isScalar)
    {
        if (isScalar && spec.ScalarIsKey && batch.Fields.SelfSlot is var self and >= 0)
        {
            Values.AddTo(batch, self, row, isNamed: true);
        }
        else if (!isScalar && (spec.EveryColumn is not null || spec.KeepsAllColumns))
        {
            AddMembers(row, "", 0);
        }

        foreach ((string name, int slot) in _named)
        {
            try
            {
                if (!batch.Has(slot) && MemberPath.TryGet(row, name, out object? value))
                {
                    Values.AddTo(batch, slot, value is object[] list ? JournalText(row, list) : value, isNamed: true);
                }
            }
            catch (RuntimeException error) when (Errors.IsScriptFailure(error))
            {
                batch.AddText(slot, $"could not be read: {Display.Escape(error.Message)}", CellKind.Fault);
            }
        }
    }

    // Nested records become columns with dotted names, as they do in a JSON file.
    private void AddMembers(object record, string prefix, int depth)
    {
        foreach ((string name, Func<object?> get) in Members.Of(record))
        {
            object? value = Fetch(get);
            if (
                value is string
                || depth >= 8
                || Values.Unwrap(value) is not { } inner
                || !(Members.IsPlainRecord(value) || (inner is object[] list && list.Any(Members.IsPlainRecord)))
            )
            {
                Values.AddTo(batch, batch.Fields.Of(prefix + name), value, isNamed: false);
                continue;
            }

            foreach (object? nested in Values.Elements(value).Where(Members.IsPlainRecord))
            {
                AddMembers(nested!, $"{prefix}{name}.", depth + 1);
            }
        }
    }
}
