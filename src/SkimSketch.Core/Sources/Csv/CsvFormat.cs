using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Delimited text.</summary>
internal sealed class CsvFormat : TextFormat
{
    public override FileFormat Format => FileFormat.Csv;

    /// <summary>Without a sign of a table, a file is a list of keys, and its first line is one of them.</summary>
    public override TextLayout? Recognise(TextSample sample)
    {
        bool needsColumns = sample.Wanted is { Columns.Count: > 0, AcceptsScalars: false };
        if (sample.IsSaidToBeDelimited || needsColumns || sample.IsNamedAsTable)
        {
            return Assume(sample);
        }

        CsvGuess? guess = CsvSniffer.Sniff(sample);

        // The lines of a log begin with a time, which a comma may follow or part.
        bool isTable =
            guess is { IsTable: true, Regularity: >= 0.9, HeaderRepeats: false, Layout.Names: [var first, ..] }
            && !(ReportLines.IsValue(first) && first.Contains(':'));
        return guess is not null && (guess.HasWanted || isTable) ? LayoutOf(guess, sample.Options) : null;
    }

    public override TextLayout Assume(TextSample sample)
    {
        if (CsvSniffer.Sniff(sample) is { } guess)
        {
            return LayoutOf(guess, sample.Options);
        }

        if (!sample.Head.IsWhole && sample.Head.Span.IndexOfAny((byte)'\n', (byte)'\r') < 0)
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                "The first line is over 4 MB, too long for a header. Check -Format."
            );
        }

        var empty = new CsvGuess(new CsvLayout(new CsvDialect(","), []), 0, 0, false, 0);
        return LayoutOf(empty, sample.Options) with { Columns = null };
    }

    private static TextLayout LayoutOf(CsvGuess guess, ReadOptions options)
    {
        string[] columns = ColumnMap.Usable(guess.Layout.Names);
        string description =
            $"CSV {guess.Layout.Dialect}, "
            + (guess.HeaderRow > 0 ? $"{guess.HeaderRow} title row(s) skipped, " : "")
            + $"columns {Display.List(columns)}";
        Evidence evidence =
            guess.HasWanted || (options.Delimiter is not null && guess.IsTable) ? Evidence.Names
            : guess.IsTable ? Evidence.Shape
            : Evidence.Expected;
        return new TextLayout(FileFormat.Csv, description, batch => new CsvParser(guess.Layout, batch))
        {
            Fit = new Fit(evidence, guess.Regularity),
            DataStart = guess.DataStart,
            Columns = columns,
            AdviceOnMissing = missing => Advice(missing, columns, options),
        };
    }

    private static string Advice(string missing, string[] columns, ReadOptions options)
    {
        if (columns.Length == 1)
        {
            return " If the first line is no header, use -Format Text, -Pattern or -Header; if it has several names, -Delimiter.";
        }

        bool isNumbered = missing.StartsWith("H", StringComparison.Ordinal) && missing.Skip(1).All(char.IsDigit);
        return isNumbered && !options.NoHeader ? " If the file has no header, add -NoHeader." : "";
    }
}
