using System.Data;
using System.Globalization;
using System.Text;
using SkimSketch.Planning;
using SkimSketch.Rows;
using SkimSketch.Rows.Filters;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Groups;
using SkimSketch.Sketches;
using SkimSketch.Sources;
using SkimSketch.Sources.Databases;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch;

/// <summary>
/// One side of a join: files that together are a table, and how to read them. Whatever is left out is told from the content.
/// Describing a table reads nothing.
/// </summary>
public sealed record Table
{
    /// <summary>A table of one or more files. The paths have no wildcards.</summary>
    public Table(params string[] paths)
        : this([.. FileStatus.Distinct(paths.Select(Path.GetFullPath)).Select(path => new FileInput(path))], [])
    {
        if (paths.Length == 0)
        {
            throw SketchException.InvalidOption("A table needs at least one file.");
        }
    }

    /// <summary>A table that has been sketched already.</summary>
    public Table(Sketch sketch)
        : this([], [sketch]) { }

    /// <summary>The remaining rows of an open reader. They can be read once, and the reader is left open.</summary>
    public Table(IDataReader reader)
        : this([new ReaderInput(reader)], []) { }

    /// <summary>A table that has been sketched column by column, or group by group.</summary>
    public Table(IReadOnlyList<Sketch> sketches)
        : this([], sketches.Count > 0 ? sketches : throw SketchException.InvalidOption("A table needs at least one sketch.")) { }

    internal Table(IReadOnlyList<Input> inputs, IReadOnlyList<Sketch> sketches)
    {
        Inputs = inputs;
        Sketches = sketches;
    }

    /// <summary>What results call it, in place of its key.</summary>
    public string? Name { get; init; }

    /// <summary>The columns of the key. If null, the column that the other side has too.</summary>
    public IReadOnlyList<string>? Key { get; init; }

    /// <summary>The column that sums and averages add up.</summary>
    public string? Value { get; init; }

    /// <summary>The column that says how many rows each row stands for.</summary>
    public string? Weight { get; init; }

    /// <summary>The condition that a row has to meet, such as <c>Status -ge 500 -and Path -like '/api/*'</c>.</summary>
    /// <exception cref="SketchException">The text has a mistake.</exception>
    public string? Where
    {
        get => Filter?.Text;
        init => Filter = value is null ? null : RowFilter.Parse(value);
    }

    /// <summary>
    /// The columns that divide the rows into groups, for <see cref="ToSketches"/> and <see cref="TableJoin.EstimateByGroup"/>.
    /// </summary>
    public IReadOnlyList<string>? GroupBy { get; init; }

    /// <summary>Cuts the dates in <see cref="GroupBy"/> into buckets of this length, in UTC.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>A regular expression for plain lines. Its groups are the columns, and group 1 is the default key.</summary>
    public string? Pattern { get; init; }

    /// <summary>A regular expression whose group 1, or else whose match, is the part of the key that counts.</summary>
    public string? KeyPattern { get; init; }

    /// <summary>The text that parts several keys in one cell.</summary>
    public string? Split { get; init; }

    /// <summary>Texts that stand for an empty key or value.</summary>
    public IReadOnlyList<string> NullValues { get; init; } = [];

    /// <summary>How numbers and dates are written.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>The format of the files.</summary>
    public FileFormat Format
    {
        get => Reading.Format;
        init => Reading = Reading with { Format = value };
    }

    /// <summary>What stands between the fields of delimited text.</summary>
    public string? Delimiter
    {
        get => Reading.Delimiter;
        init => Reading = Reading with { Delimiter = value is null ? null : ReadOptions.CheckedDelimiter(value) };
    }

    /// <summary>How the fields of delimited text are quoted.</summary>
    public QuoteStyle Quote
    {
        get => Reading.Quote;
        init => Reading = Reading with { Quote = value };
    }

    /// <summary>The column names of files that have no header row.</summary>
    public IReadOnlyList<string>? Header
    {
        get => Reading.Header;
        init => Reading = Reading with { Header = value };
    }

    /// <summary>Whether the files have no header row, so that their columns are H1, H2 and so on.</summary>
    public bool NoHeader
    {
        get => Reading.NoHeader;
        init => Reading = Reading with { NoHeader = value };
    }

    /// <summary>
    /// The dotted path of the array that holds a JSON file's rows, or "." if the values at its top are the rows.
    /// </summary>
    public string? RecordPath
    {
        get => Reading.RecordPath;
        init => Reading = Reading with { RecordPath = value };
    }

    /// <summary>The encoding of files that have no byte-order mark.</summary>
    public Encoding? Encoding
    {
        get => Reading.Encoding;
        init => Reading = Reading with { Encoding = value };
    }

    /// <summary>A wildcard for the members of a zip archive to read, with or without their folders. If null, all.</summary>
    public string? Entry
    {
        get => Reading.Entry?.Wildcard;
        init => Reading = Reading with { Entry = value is null ? null : ChoiceOf(value) };
    }

    /// <summary>The sheet of a workbook to read. If null, the only one that has rows.</summary>
    public string? Worksheet
    {
        get => Reading.Worksheet;
        init => Reading = Reading with { Worksheet = value };
    }

    /// <summary>The settings of its sketch. If null, the defaults, with keys compared as the other side compares them.</summary>
    public SketchOptions? Options { get; init; }

    /// <summary>What is to be read. Empty for a table of sketches.</summary>
    internal IReadOnlyList<Input> Inputs { get; init; }

    /// <summary>Sketches of its columns. Empty for a table that is to be read.</summary>
    internal IReadOnlyList<Sketch> Sketches { get; init; }

    internal ReadOptions Reading { get; init; } = new();

    internal RowFilter? Filter { get; init; }

    internal IComputedFields? Computed { get; init; }

    /// <summary>Without <see cref="Options"/>: applies the settings that were given to those that the table would get.</summary>
    internal Func<SketchOptions, SketchOptions>? Settings { get; init; }

    internal Grouping? Grouping => Grouping.Of(GroupBy, Interval);

    internal Table Ungrouped => this with { GroupBy = null, Interval = null };

    internal bool IsSketched => Inputs.Count == 0;

    internal bool CanReadAgain => !IsSketched && Inputs.All(input => input.CanReadAgain);

    /// <summary>The files, as results name them; empty for sketches.</summary>
    internal string Source => string.Join(", ", Inputs.Select(input => input.Name));

    /// <summary>Its name, else that of its first file without the extensions of format and archive; empty for sketches.</summary>
    internal string Title => Name ?? (Inputs is [FileInput first, ..] ? Planning.Trees.TreePlanner.BaseName(first.Name) : "");

    /// <summary>Reads the table into a new sketch of its key.</summary>
    /// <param name="onWarning">Hears of bad rows, which are also counted in the sketch, and of doubtful readings.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="SketchException">A file cannot be read, or it has several columns and no key is named.</exception>
    public Sketch ToSketch(Action<string>? onWarning = null, CancellationToken cancellation = default)
    {
        var runner = new PlanRunner(new WarningObserver(onWarning), cancellation);
        IReadOnlyList<Sketch> sketches = runner.Read(JoinPlanner.PlanAlone(this, Key is null ? [] : [Key]));
        return sketches is [var only]
            ? only
            : throw new SketchException(
                SketchError.PropertyRequired,
                $"The table has several columns. Name one as its Key: {Display.List(sketches.Select(sketch => sketch.Property))}."
            );
    }

    /// <summary>The same table, for one question: every pass ends where the first one did.</summary>
    internal Table Pinned() => this with { Inputs = [.. Inputs.Select(input => input.Pinned())] };

    /// <summary>
    /// Reads the table once, into a sketch for each group in order; without groups, for its key or else each column.
    /// </summary>
    /// <inheritdoc cref="ToSketch"/>
    public IReadOnlyList<Sketch> ToSketches(Action<string>? onWarning = null, CancellationToken cancellation = default)
    {
        var runner = new PlanRunner(new WarningObserver(onWarning), cancellation);
        TableRead read = JoinPlanner.PlanAlone(this, Key is null ? [] : [Key]);
        if (Grouping is null || IsSketched)
        {
            return runner.Read(read);
        }

        var template = new Sketch(read.Options);
        template.Write(Name, static (state, name) => state.Name = name);
        var sink = new GroupSketches(GroupedRows(template.CaseSensitive), Key ?? [WantedColumns.Self], [template]);
        runner.Scan(this, sink);
        return sink.Results;
    }

    /// <summary>The settings of its sketch, given those of the sketch that it will be joined with.</summary>
    internal SketchOptions OptionsBeside(SketchOptions? partner)
    {
        SketchOptions inherited = partner switch
        {
            null => new SketchOptions(),
            { Algorithm: not SketchAlgorithm.Hybrid } => partner,
            _ => new SketchOptions { Seed = partner.Seed, CaseSensitive = partner.CaseSensitive, KeyType = partner.KeyType },
        };
        return Options ?? Settings?.Invoke(inherited) ?? inherited;
    }

    /// <summary>What to take from each row, but for the keys.</summary>
    internal RowSpec Rows(bool caseSensitive) => Grouping is null ? GroupedRows(caseSensitive) : throw CannotGroup();

    /// <summary>The same, for a reader that can keep groups apart.</summary>
    internal RowSpec GroupedRows(bool caseSensitive)
    {
        CheckOptions();
        return new RowSpec
        {
            ScalarIsKey = Key is null,
            Weight = Weight,
            Value = Value,
            Filter = Filter,
            Grouping = Grouping,
            Pattern = RowSpec.Compile("-Pattern", Pattern, caseSensitive),
            KeyPattern = RowSpec.Compile("-KeyPattern", KeyPattern, caseSensitive),
            Split = Split,
            NullValues = NullValues,
            Culture = Culture,
            Computed = Computed,
        };
    }

    /// <summary>Its columns. For files, those that the first rows of the first one have.</summary>
    internal IReadOnlyList<string> PeekColumns()
    {
        CheckOptions();
        return IsSketched ? [.. Sketches.Select(sketch => sketch.Property)]
            : Pattern is not null ? [WantedColumns.Self]
            : Scan.ColumnsOf(Inputs[0], Reading);
    }

    /// <summary>Refuses what cannot be done to rows once they are sketched.</summary>
    internal void CheckSketched()
    {
        if (Grouping is not null)
        {
            throw CannotGroup();
        }

        if (Filter is not null)
        {
            throw SketchException.InvalidOption(
                $"A filter needs rows, and one side is {Sketches[0].Read(state => state.Description)}. Give -Where to "
                    + "Add-SketchElement when you make it, or filter only the other side, with -LeftWhere or -RightWhere."
            );
        }
    }

    private static EntryChoice ChoiceOf(string entry)
    {
        var wildcard = new Wildcard(entry.Replace('\\', '/'));
        return new EntryChoice(entry, name => wildcard.IsMatch(Encoding.UTF8.GetBytes(name)));
    }

    private static SketchException CannotGroup() =>
        SketchException.InvalidOption(
            "-GroupBy is for the files on the left side of Get-JoinEstimate, and for Add-SketchElement. Leave it out here."
        );

    private void CheckOptions()
    {
        if (NoHeader && Header is not null)
        {
            throw SketchException.InvalidOption(
                "-Header cannot go with -NoHeader, which names the columns H1, H2 and so on. Use one of them."
            );
        }

        if (Pattern is not null && Format is not (FileFormat.Auto or FileFormat.Text))
        {
            throw SketchException.InvalidOption(
                $"-Pattern reads plain lines, not -Format {Format}. To match a column, use -KeyPattern."
            );
        }

        if (RecordPath is not null && (Pattern is not null || Format is not (FileFormat.Auto or FileFormat.Json)))
        {
            throw SketchException.InvalidOption("-RecordPath reads JSON, so it cannot go with -Pattern or another -Format.");
        }

        if (Split is "")
        {
            throw SketchException.InvalidOption("-Split is empty. Give the text that parts the keys, or leave it out.");
        }

        if (Key is { Count: 0 })
        {
            throw SketchException.InvalidOption("The Key names no column. Name one, or leave it out.");
        }
    }
}
