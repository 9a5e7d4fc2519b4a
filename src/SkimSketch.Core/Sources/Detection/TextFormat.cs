using System.Text.RegularExpressions;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Detection;

/// <summary>All that there is to tell a text's format by.</summary>
internal sealed record TextSample(FileHead Head, string Name, ReadOptions Options, WantedColumns Wanted)
{
    private static readonly Regex TableExtension = new(
        @"\.[ct]sv(\.[0-9]+)?(\.(gz|zst|bz2|xz))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private string[]? _lines;

    public bool IsNamedAsTable => TableExtension.IsMatch(Name);

    /// <summary>The first whole lines that are not blank.</summary>
    public string[] Lines =>
        _lines ??=
        [
            .. Head.Lines.Where(line => (Head.IsWhole || line.Next < Head.Length) && !string.IsNullOrWhiteSpace(line.Text))
                .Take(HeaderFinder.SampledRows)
                .Select(line => line.Text),
        ];

    /// <summary>Whether a sketch that was fed whole lines is to be fed more, so that lines must stay its keys.</summary>
    public bool WantsLines => Wanted.Fields.Contains(WantedColumns.Self);

    /// <summary>Whether an option was given that only delimited text has.</summary>
    public bool IsSaidToBeDelimited => Options.Delimiter is not null || Options.Quote != QuoteStyle.Auto;

    /// <summary>The fit of a grammar that explains a share of the lines, and finds these columns.</summary>
    public Fit FitOf(IEnumerable<string> columns, double share) =>
        new(HeaderFinder.Has([.. columns], Wanted.Columns) ? Evidence.Names : Evidence.Grammar, share);
}

/// <summary>One format of text.</summary>
internal abstract class TextFormat
{
    public abstract FileFormat Format { get; }

    /// <summary>How to read a text that looks like this format, with its fit; null if it does not.</summary>
    public abstract TextLayout? Recognise(TextSample sample);

    /// <summary>How to read a text that is said to be in this format.</summary>
    public abstract TextLayout Assume(TextSample sample);
}
