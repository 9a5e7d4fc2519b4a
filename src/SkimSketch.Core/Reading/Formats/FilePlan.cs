using System.Text.RegularExpressions;
using SkimSketch.Reading.Rows;

namespace SkimSketch.Reading.Formats;

/// <summary>How one file will be parsed.</summary>
internal sealed record FilePlan(FileFormat Format, string Description, Func<RowMapper, BlockParser> NewParser)
{
    private static readonly Regex TableExtension = new(
        @"\.[ct]sv(\.[0-9]+)?(\.gz)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>Where the records begin.</summary>
    public int DataStart { get; init; }

    /// <summary>The columns, for a format whose header fixes them.</summary>
    public string[]? Columns { get; init; }

    /// <summary>Whether the file is one JSON array, which cannot grow at its end.</summary>
    public bool IsDocument { get; init; }

    public static FilePlan For(FileHead head, string path, ReadOptions options, RowSpec spec)
    {
        FileFormat format =
            options.Format != FileFormat.Auto ? options.Format
            : spec.Pattern is not null ? FileFormat.Text
            : options.Header is not null || options.NoHeader ? FileFormat.Csv
            : Announced(head);
        if (format is FileFormat.Auto or FileFormat.Csv)
        {
            // Without a sign of a table, a file is a list of keys, and its first line is one of them.
            bool isTable =
                format == FileFormat.Csv
                || options.Delimiter is not null
                || TableExtension.IsMatch(path)
                || (spec.Columns.Count > 0 && !spec.ScalarIsKey);
            CsvGuess? guess = CsvSniffer.Sniff(head, options, spec.Columns);
            if (
                guess is not null
                && (isTable || guess.HasWanted || guess is { IsTable: true, Regularity: >= 0.9, HeaderRepeats: false })
            )
            {
                return Csv(guess);
            }

            if (isTable)
            {
                return guess is null && !head.IsWhole && head.Span.IndexOfAny((byte)'\n', (byte)'\r') < 0
                    ? throw new SketchException(
                        SketchError.LimitExceeded,
                        "The first line is over 4 MB, too long for a header. Check -Format."
                    )
                    : Csv(guess ?? new CsvGuess(new CsvLayout((byte)',', [], HasHeader: true), 0, 0, false, 0)) with
                    {
                        Columns = null,
                    };
            }
        }

        return format switch
        {
            FileFormat.Json => Json(head),
            FileFormat.W3C or FileFormat.Zeek => Log(format, LogDialect.Of(head, format == FileFormat.Zeek, options.Delimiter)),
            _ => new FilePlan(FileFormat.Text, "lines of text", rows => new LineParser(rows)),
        };
    }

    // The formats that a file's first lines give away.
    private static FileFormat Announced(FileHead head)
    {
        string[] directives =
        [
            .. head.Lines.Select(line => line.Text).Where(line => line.Length > 0).Take(100).TakeWhile(line => line[0] == '#'),
        ];
        if (
            directives.Any(line =>
                line.StartsWith("#separator ", StringComparison.Ordinal) || line.StartsWith("#fields\t", StringComparison.Ordinal)
            )
        )
        {
            return FileFormat.Zeek;
        }

        if (
            directives.Any(line =>
                line.StartsWith("#Fields:", StringComparison.OrdinalIgnoreCase)
                || line.StartsWith("#Software:", StringComparison.Ordinal)
            )
        )
        {
            return FileFormat.W3C;
        }

        // The first line of a log may be a fragment, left by rotation.
        bool isJson =
            JsonParser.Recognises(head.Span)
            || head.Spans.Skip(1)
                .Take(3)
                .Count(line => head.Span.Slice(line.Start).StartsWith("{\""u8) && head.Span[line.End - 1] == '}') == 3;
        return isJson ? FileFormat.Json : FileFormat.Auto;
    }

    private static FilePlan Csv(CsvGuess guess) =>
        new(
            FileFormat.Csv,
            $"CSV delimited by {Display.Quote($"{(char)guess.Layout.Delimiter}")}, "
                + $"{(guess.HeaderRow > 0 ? $"{guess.HeaderRow} title row(s) skipped, " : "")}"
                + $"columns {Display.List(ColumnMap.Usable(guess.Layout.Names))}",
            rows => new CsvParser(guess.Layout, rows)
        )
        {
            DataStart = guess.DataStart,
            Columns = ColumnMap.Usable(guess.Layout.Names),
        };

    private static FilePlan Log(FileFormat format, LogDialect dialect) =>
        new(format, $"a {format} log delimited by {Display.Quote($"{(char)dialect.Delimiter}")}", rows => new LogParser(
            dialect,
            rows
        ));

    private static FilePlan Json(FileHead head)
    {
        string[] lines = [.. head.Lines.Select(line => line.Text.TrimEnd()).Where(line => line.Length > 0).Take(4)];
        bool isArray = lines.Length > 0 && lines[0].TrimStart()[0] == '[';
        bool isLines = !isArray && lines.Any(line => line.Length > 1 && line[0] == '{' && line[^1] == '}');
        return new FilePlan(
            FileFormat.Json,
            isArray ? "a JSON array"
                : isLines ? "JSON Lines"
                : "JSON objects",
            rows => new JsonParser(isLines, rows)
        )
        {
            IsDocument = isArray,
        };
    }
}
