using System.Text;
using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Csv;

/// <summary>Finds the dialect of delimited text, by reading the start of a file in each and taking the best fit.</summary>
internal sealed class CsvSniffer
{
    private readonly TextSample _sample;
    private readonly ReadOptions _options;
    private readonly string? _given;
    private readonly byte[] _data;
    private readonly int _start;
    private readonly int _length;

    private CsvSniffer(TextSample sample)
    {
        _sample = sample;
        _options = sample.Options;
        string? hinted = null;
        foreach ((string line, int next) in sample.Head.Lines.TakeWhile(line => CsvRemarks.IsPreamble(line.Text)))
        {
            _start = next;
            hinted = line[0] == '#' ? hinted : ReadOptions.CheckedDelimiter(line.Trim('"').Substring(4));
        }

        _given = _options.Delimiter ?? hinted;
        _data = sample.Head.Padded(_start);
        _length = sample.Head.Length - _start;
    }

    private ReadOnlySpan<byte> Text => _data.AsSpan(0, _length);

    /// <summary>The likeliest reading, or null for a file without rows.</summary>
    public static CsvGuess? Sniff(TextSample sample)
    {
        var sniffer = new CsvSniffer(sample);
        return sniffer.Choose() is { } guess ? guess with { DataStart = sniffer._start + guess.DataStart } : null;
    }

    private static CsvGuess[] Ranked(IEnumerable<CsvGuess?> guesses) =>
        [
            .. guesses
                .OfType<CsvGuess>()
                .OrderByDescending(guess => guess.HasWanted)
                .ThenByDescending(guess => guess.IsTable)
                .ThenBy(guess => guess.IsTable ? guess.HeaderRow : 0)
                .ThenByDescending(guess => guess.Regularity)
                .ThenByDescending(guess => guess.Layout.Names.Length),
        ];

    private CsvGuess? Choose()
    {
        if (_given is not null)
        {
            var dialect = new CsvDialect(_given);
            CsvGuess? exact = Guess(dialect);
            CsvGuess? padded = _given == " " ? Guess(dialect with { IsBlanks = true }) : null;
            return padded?.Regularity > exact?.Regularity && padded.Regularity >= 0.9 ? padded : exact;
        }

        string[] usual = [",", ";", "\t", "|"];
        CsvGuess?[] read = Array.ConvertAll(usual, one => Holds(one) ? Guess(new CsvDialect(one)) : null);

        // All delimiters that the text lacks give the same single column, so the first stands for them. That cannot beat a
        // table with the wanted columns.
        int absent = Array.FindIndex(usual, one => !Holds(one));
        if (absent >= 0 && !Array.Exists(read, guess => guess is { HasWanted: true, IsTable: true }))
        {
            read[absent] = Guess(new CsvDialect(usual[absent]));
        }

        CsvGuess[] guesses = Ranked(read);
        if (
            guesses is [{ IsTable: true } best, var second, ..]
            && (best.HasWanted, best.HeaderRow, best.Regularity, best.Layout.Names.Length)
                == (second.HasWanted, second.HeaderRow, second.Regularity, second.Layout.Names.Length)
        )
        {
            throw new SketchException(
                SketchError.AmbiguousFile,
                $"The delimiter could be {Display.Quote(best.Layout.Dialect.Delimiter)} or "
                    + $"{Display.Quote(second.Layout.Dialect.Delimiter)}. Say which with -Delimiter."
            );
        }

        return guesses is [] ? null : BlankSeparated(guesses[0]) ?? guesses[0];
    }

    // Any text has blanks, so they part the fields only if nothing else does, and the lines are plainly a table.
    private CsvGuess? BlankSeparated(CsvGuess other)
    {
        IReadOnlyList<string> wanted = _sample.Wanted.Columns;
        if (
            other is { HasWanted: true } or { IsTable: true, Regularity: >= 0.9 }
            || !Holds(" ")
            || (_options.NoHeader && (wanted.Count == 0 || HeaderFinder.Has(other.Layout.Names, wanted)))
            || Guess(new CsvDialect(" ") { IsBlanks = true }) is not { IsTable: true, HeaderRepeats: false } guess
        )
        {
            return null;
        }

        CsvLayout layout = guess.Layout;
        bool isPlainTable = layout is { Names.Length: > 2, ValueColumns.Count: > 0 } && layout.Names.All(ReportLines.IsName);
        bool isAskedFor = (guess.HasWanted || _options.NoHeader) && !_sample.IsNamedAsTable;
        return guess.Regularity >= 0.9 && (isAskedFor || (isPlainTable && (guess.HeaderRow == 0 || layout.HasComments)))
            ? guess
            : null;
    }

    private CsvGuess? Guess(CsvDialect dialect)
    {
        dialect = dialect with { Quote = _options.Quote };
        if (dialect.Quote != QuoteStyle.Auto)
        {
            return Read(dialect);
        }

        CsvGuess? guess = Read(dialect);
        if ((Holds("\\\"") || Holds($"\\{dialect.Delimiter}")) && guess is not { Regularity: 1, Misquoted: 0 })
        {
            CsvGuess? escaped = Read(dialect with { Quote = QuoteStyle.Backslash });
            if (escaped is { Misquoted: 0, Regularity: >= 0.9 } && !(escaped.Regularity <= guess?.Regularity - guess?.Misquoted))
            {
                return escaped;
            }
        }

        // Most writers of tab-separated text quote nothing, so there a quote is as likely to be text.
        return dialect.Delimiter == "\t" && guess is { Layout.Names.Length: > 1 and var columns } && Text is not [(byte)'"', ..]
            ? Read(dialect with { WholeRow = columns })
            : guess;
    }

    private CsvGuess? Read(CsvDialect dialect) =>
        CsvGuess.Of(CsvSample.Read(_data, _length, _sample.Head.IsWhole, dialect), dialect, _options, _sample.Wanted.Columns);

    private bool Holds(string text) => Text.IndexOf(Encoding.UTF8.GetBytes(text)) >= 0;
}
