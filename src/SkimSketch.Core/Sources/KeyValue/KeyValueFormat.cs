using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.KeyValue;

/// <summary>Logs of <c>key=value</c> pairs: logfmt, firewalls, the audit log of Linux, CEF and LEEF.</summary>
internal sealed class KeyValueFormat : TextFormat
{
    public override FileFormat Format => FileFormat.KeyValue;

    public override TextLayout? Recognise(TextSample sample)
    {
        if (sample.WantsLines || sample.IsSaidToBeDelimited || sample.Head.Span.IndexOf((byte)'=') < 0)
        {
            return null;
        }

        PairDialect dialect = DialectOf(sample);
        List<string>[] lines = [.. sample.Lines.Where(line => line[0] != '#').Select(line => KeysOf(line, dialect))];
        double share = lines.Count(keys => keys.Count > 0) / (double)lines.Length;
        Fit fit = sample.FitOf(lines.SelectMany(keys => keys).Distinct(), share);

        // Unless its keys are asked for, a text with a few pairs is a list, and so is one of distinguished names. A table
        // with pairs in a column has a header that has none.
        bool isPlainLog =
            dialect.Separator != ','
            && lines is [{ Count: > 1 }, ..]
            && lines.Count(keys => keys.Count > 1) >= 0.8 * lines.Length
            && 2 * sample.Lines.Sum(line => LengthOfPairs(line, dialect)) >= sample.Lines.Sum(line => line.Length);
        bool isAskedFor = fit.Evidence == Evidence.Names && (lines[0].Count > 0 || !sample.IsNamedAsTable);

        // A header that has the same names is the stronger sign.
        return (isAskedFor && share >= 0.25) || isPlainLog
            ? LayoutOf(dialect) with
            {
                Fit = fit with { Share = share / 2 },
            }
            : null;
    }

    public override TextLayout Assume(TextSample sample) => LayoutOf(DialectOf(sample));

    private static TextLayout LayoutOf(PairDialect dialect) =>
        new(
            FileFormat.KeyValue,
            $"key=value pairs parted by {Display.Quote($"{(char)dialect.Separator}")}",
            batch => new KeyValueParser(dialect, batch)
        )
        {
            AdviceOnMissing = _ => " The file was read as key=value pairs. For any other part of its lines, use -Pattern.",
        };

    // The separator that finds the most pairs. After a comma and a blank, both find as many, and the comma is no part of a value.
    private static PairDialect DialectOf(TextSample sample)
    {
        if (sample.Options.Delimiter is { } given)
        {
            return (given.Trim(' ') is { Length: > 0 } bare ? bare : " ") is [< '\u0080' and not '=' and var separator]
                ? new PairDialect((byte)separator, ValuesRunOn: separator != ' ')
                : throw SketchException.InvalidOption(
                    $"The delimiter of key=value pairs is one ASCII character, not {Display.Quote(given)}."
                );
        }

        var blanks = new PairDialect((byte)' ', ValuesRunOn: false);
        if (sample.Lines.Any(line => line.Contains("CEF:0|") || line.Contains("CEF:1|")))
        {
            return blanks with { ValuesRunOn = true, IsCef = true };
        }

        if (sample.Lines.All(line => line[0] == '"' && Regex.IsMatch(line, @"^""\w+=.*"",""\w+=")))
        {
            return new PairDialect((byte)',', ValuesRunOn: false) { HasQuotedPairs = true };
        }

        PairDialect best = "\t,;|^"
            .Select(one => new PairDialect((byte)one, ValuesRunOn: true))
            .OrderByDescending(PairsBy)
            .First();
        return PairsBy(best) > 0 && PairsBy(best) >= 0.75 * PairsBy(blanks) ? best : blanks;

        int PairsBy(PairDialect dialect) => sample.Lines.Sum(line => KeysOf(line, dialect, mustFollowSeparator: true).Count);
    }

    private static int LengthOfPairs(string line, PairDialect dialect)
    {
        int length = 0;
        var pairs = new PairReader(Encoding.UTF8.GetBytes(line), dialect);
        while (pairs.MoveNext())
        {
            length += pairs.ValueEnd - pairs.KeyStart + 1;
        }

        return length;
    }

    private static List<string> KeysOf(string line, PairDialect dialect, bool mustFollowSeparator = false)
    {
        List<string> keys = [];
        byte[] bytes = Encoding.UTF8.GetBytes(line);
        var pairs = new PairReader(bytes, dialect);
        while (pairs.MoveNext())
        {
            bool followsSeparator =
                bytes.AsSpan(0, pairs.KeyStart) is [.., var before, var last]
                && (last == dialect.Separator || (last == ' ' && before == dialect.Separator));
            if (followsSeparator || !mustFollowSeparator)
            {
                keys.Add(Encoding.UTF8.GetString(bytes, pairs.KeyStart, pairs.KeyEnd - pairs.KeyStart));
            }
        }

        return keys;
    }
}
