using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Objects;

/// <summary>Fills a mapper's record from pipeline objects, as a parser does from a file.</summary>
internal sealed class ObjectMapper(RowSpec spec, RowMapper rows)
{
    private const int RowsSearchedForNames = 1000;

    private readonly ScriptFields? _scripts = spec.Computed as ScriptFields;
    private readonly (string Name, int Slot)[] _named = [.. spec.Columns.Select(name => (name, rows.Fields.Of(name)))];
    private int _searched;

    /// <summary>The names that the first rows had, for the message when a wanted one is missing.</summary>
    public List<string> SeenNames { get; } = [];

    /// <summary>Whether any row was more than <c>$null</c>.</summary>
    public bool HasContent { get; private set; }

    /// <summary>What the first row suggests the user meant.</summary>
    public string Advice { get; private set; } = "";

    public void Map(object? row, long number)
    {
        object? inner = Values.Unwrap(row);
        if (rows.HasPattern)
        {
            rows.AcceptMatch(inner as string ?? (inner is null ? "" : PSObject.AsPSObject(row!).ToString()), number);
            return;
        }

        if (inner is not null)
        {
            HasContent = true;
            Fill(row!, Values.IsScalar(inner));
        }

        _scripts?.SetCurrent(row);
        rows.Accept(number);
    }

    /// <summary>Notes the names of a row that lacks a wanted one.</summary>
    public void Search(object? row)
    {
        if (Values.Unwrap(row) is not { } inner || ++_searched > RowsSearchedForNames)
        {
            return;
        }

        SeenNames.AddRange(Names(row!, "", 0).Except(SeenNames).Take(RowsSearchedForNames - SeenNames.Count));
        Advice = inner switch
        {
            FileSystemInfo => " The rows are files; to read what is in them, use -Path.",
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

    private void Fill(object row, bool isScalar)
    {
        if (isScalar && spec.ScalarIsKey && rows.SelfSlot is var self and >= 0)
        {
            Values.AddTo(rows.Record, self, row, isNamed: true);
        }
        else if (!isScalar && spec.IsEveryColumn)
        {
            AddMembers(row, "", 0);
        }

        foreach ((string name, int slot) in _named)
        {
            try
            {
                if (rows.Record[slot].Kind == CellKind.Missing && Members.TryGetPath(row, name, out object? value))
                {
                    Values.AddTo(rows.Record, slot, value, isNamed: true);
                }
            }
            catch (RuntimeException error) when (Errors.IsScriptFailure(error))
            {
                rows.Record.AddText(slot, $"could not be read: {Display.Escape(error.Message)}", CellKind.Fault);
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
                Values.AddTo(rows.Record, rows.Fields.Of(prefix + name), value, isNamed: false);
                continue;
            }

            foreach (object? nested in Values.Elements(value).Where(Members.IsPlainRecord))
            {
                AddMembers(nested!, $"{prefix}{name}.", depth + 1);
            }
        }
    }
}
