using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "JoinKey")]
[OutputType(typeof(JoinCandidate))]
public sealed class FindJoinKeyCommand : ReadingCmdlet
{
    private readonly List<object?> _piped = [];

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public object[]? Left { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public object[]? Right { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [FileItems]
    public string[]? Path { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Alias("LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(ValueFromPipeline = true, DontShow = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    private Sides Sides => field ??= new Sides(this);

    private bool HasPaths => (Path ?? LiteralPath) is not null;

    private protected override void Begin()
    {
        if (!HasPaths)
        {
            Sides.Begin();
            return;
        }

        Forbid([nameof(Left), nameof(Right), nameof(InputObject)], "cannot go with -Path, which names all the tables.");
        if (MyInvocation.ExpectingInput)
        {
            throw SketchException.InvalidOption("-Path names all the tables. Pipe files in without it, or pipe nothing.");
        }
    }

    private protected override void Process() => _piped.Add(InputObject);

    private protected override void End()
    {
        bool arePipedFiles = (Left ?? Right) is null && _piped.TrueForAll(item => Values.Unwrap(item) is FileSystemInfo);
        if (HasPaths || arePipedFiles)
        {
            Write(MapOfFiles().FindLinks(Bound.ContainsKey(nameof(Top)) ? Top : null));
            return;
        }

        (Table left, Table? right) = Sides.Tables(_piped);
        Write(Sides.Join(left, right).FindKeys(Top));
    }

    private void Write(IEnumerable<JoinCandidate> links) =>
        WriteObject(links.Select(Sides.Observer.Annotate).ToList(), enumerateCollection: true);

    // The folders in a piped listing are passed over, as the listing itself decides how deep to go.
    private MapFeed MapOfFiles()
    {
        var feed = new MapFeed(this, Sides.Observer);
        IEnumerable<string> piped = _piped.Select(Values.Unwrap).OfType<FileInfo>().Select(file => file.FullName);
        Array.ForEach(Path ?? [], path => feed.Add(path, isLiteral: false));
        Array.ForEach([.. LiteralPath ?? [], .. piped], path => feed.Add(path, isLiteral: true));
        return feed;
    }
}
