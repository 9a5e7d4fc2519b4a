using System.Globalization;
using System.Text;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Commands;

/// <summary>The parameters of every cmdlet that reads rows from files.</summary>
public abstract class ReadingCmdlet : SketchCmdlet
{
    private protected static readonly string[] FileParameters =
    [
        nameof(Format),
        nameof(Delimiter),
        nameof(Header),
        nameof(NoHeader),
        nameof(Encoding),
    ];
    private protected static readonly string[] RowParameters =
    [
        nameof(Pattern),
        nameof(KeyPattern),
        nameof(NullValue),
        nameof(Culture),
    ];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Pattern { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KeyPattern { get; set; }

    [Parameter]
    public string[]? NullValue { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    public FileFormat Format { get; set; }

    [Parameter]
    public char Delimiter { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    [Parameter]
    public SwitchParameter NoHeader { get; set; }

    [Parameter]
    [EncodingName]
    [ArgumentCompleter(typeof(EncodingCompleter))]
    [ValidateNotNull]
    public Encoding? Encoding { get; set; }

    internal ReadOptions FileOptions
    {
        get
        {
            Forbid(
                NoHeader ? [nameof(Header)] : [],
                "cannot go with -NoHeader, which names the columns H1, H2 and so on. Use one of them."
            );
            Forbid(
                Format is FileFormat.Auto or FileFormat.Text ? [] : [nameof(Pattern)],
                $"reads plain lines, not -Format {Format}. To match a column, use -KeyPattern."
            );
            return new ReadOptions
            {
                Format = Format,
                Delimiter = Delimiter == 0 ? null : Delimiter,
                Header = Header,
                NoHeader = NoHeader,
                Encoding = Encoding,
            };
        }
    }

    internal RowSpec RowOptions(bool caseSensitive) =>
        new()
        {
            Pattern = RowSpec.Compile("-Pattern", Pattern, caseSensitive),
            KeyPattern = RowSpec.Compile("-KeyPattern", KeyPattern, caseSensitive),
            NullValues = [.. (NullValue ?? []).Where(value => value is not null)],
            Culture = Culture,
        };
}
