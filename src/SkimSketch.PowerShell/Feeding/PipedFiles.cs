using SkimSketch.PowerShell.Objects;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Tells whether piped files are the rows or hold them, and in that case gathers their paths.</summary>
/// <param name="spec">What is wanted of each row.</param>
/// <param name="fileParameter">A parameter that was given and only applies to files, if any.</param>
/// <param name="observer">Hears when both readings are possible.</param>
internal sealed class PipedFiles(RowSpec spec, string? fileParameter, IReadObserver observer)
{
    private const int MostHeadersRead = 5;

    // Only these are opened unasked, to look at their header.
    private static readonly HashSet<string> TableExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ".csv", ".tsv", ".txt", ".log", ".json", ".jsonl", ".ndjson", ".gz", ".xlsx", ".parquet",
    };

    private readonly IReadOnlyList<string> _wanted = spec.Pattern is null ? spec.Wanted.Columns : [];
    private readonly List<string> _paths = [];
    private bool? _areContent = fileParameter is null ? null : true;
    private int _headersRead;

    /// <summary>The files to read. Folders are left out.</summary>
    public IReadOnlyList<string> Paths => _paths;

    /// <summary>Whether files are read even when no column is named that would tell.</summary>
    public bool PrefersContent { get; init; }

    /// <summary>Whether file objects were taken for rows.</summary>
    public bool AreRows { get; private set; }

    /// <summary>Returns false for an item that is a row itself. The first item decides for all.</summary>
    public bool TryTake(object? item)
    {
        if (_areContent == false && _headersRead == MostHeadersRead)
        {
            return false;
        }

        object? first = Values.Elements(item).FirstOrDefault();
        _areContent ??=
            Values.Unwrap(first) is FileSystemInfo
            && (_wanted.Count == 0 ? PrefersContent : _wanted.Any(name => !IsPropertyOf(first!, name)));
        if (_areContent == false)
        {
            AreRows |= Values.Unwrap(first) is FileSystemInfo;
            WarnOfHeader(Values.Unwrap(first));
            return false;
        }

        foreach (object? element in Values.Elements(item))
        {
            Take(Values.Unwrap(element));
        }

        return true;
    }

    // The first item may be a folder, which lacks some of a file's properties.
    private static bool IsPropertyOf(object item, string path)
    {
        string name = path.Split('.', '[')[0];
        PSMemberInfoCollection<PSPropertyInfo> own = PSObject.AsPSObject(item).Properties;
        return own[path] is not null || own[name] is not null || new PSObject(new FileInfo("file")).Properties[name] is not null;
    }

    private void Take(object? item)
    {
        if (item is FileInfo file)
        {
            _paths.Add(file.FullName);
        }
        else if (item is not (null or DirectoryInfo))
        {
            throw SketchException.InvalidOption(
                fileParameter is null
                    ? "The pipeline has both files to read and rows. Use two commands with the same -Sketch."
                    : $"-{fileParameter} applies to files. Give them with -Path or pipe them from Get-ChildItem, or leave it out."
            );
        }
    }

    private void WarnOfHeader(object? item)
    {
        if (item is not FileSystemInfo || _wanted.Count == 0)
        {
            _headersRead = MostHeadersRead;
        }
        else if (item is FileInfo { Exists: true, Length: > 0 } file && TableExtensions.Contains(file.Extension))
        {
            _headersRead++;
            if (HasWantedColumns(file))
            {
                _headersRead = MostHeadersRead;
                observer.Warning(
                    $"{Display.List(_wanted)} was taken from the piped file objects, although {Display.File(file.FullName)} has "
                        + "such a column too. To read what is in the files, add -Format Auto."
                );
            }
        }
    }

    private bool HasWantedColumns(FileInfo file)
    {
        try
        {
            // Opening a file that is kept in the cloud would fetch it.
            return !file.Attributes.HasFlag(FileAttributes.Offline)
                && !_wanted
                    .Except(Scan.ColumnsOf(new FileInput(file.FullName), new ReadOptions()), StringComparer.OrdinalIgnoreCase)
                    .Any();
        }
        catch (SketchException)
        {
            // Nobody asked for it to be read.
            return false;
        }
    }
}
