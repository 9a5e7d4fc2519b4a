using System.Globalization;
using System.Text;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

/// <summary>Declares how rows are read. <see cref="Arguments"/> gives the parameters their meaning.</summary>
public abstract class ReadingCmdlet : CreatingCmdlet
{
    internal static readonly string[] FileParameters =
    [
        nameof(Format),
        nameof(Delimiter),
        nameof(Quote),
        nameof(Header),
        nameof(NoHeader),
        nameof(RecordPath),
        nameof(Encoding),
        nameof(Entry),
        nameof(Worksheet),
    ];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Pattern { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KeyPattern { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Split { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(FilterCompleter))]
    public object? Where { get; set; }

    [Parameter]
    public string[]? NullValue { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    public FileFormat Format { get; set; }

    [Parameter]
    [DelimiterText]
    public string? Delimiter { get; set; }

    [Parameter]
    public QuoteStyle Quote { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    [Parameter]
    public SwitchParameter NoHeader { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RecordPath { get; set; }

    [Parameter]
    [EncodingName]
    [ArgumentCompleter(typeof(EncodingCompleter))]
    [ValidateNotNull]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string? Entry { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }
}
