using System.Text.Json;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>What a sample has at one path that holds an array.</summary>
internal sealed class SampledArray(string path, bool isNested)
{
    public string Path => path;

    /// <summary>Whether it is within an element of another array that has a name.</summary>
    public bool IsNested => isNested;

    /// <summary>The first token of its first element; none while it is empty.</summary>
    public JsonTokenType Holds { get; set; }

    public int Elements { get; set; }

    /// <summary>The most elements that it had in one place.</summary>
    public int Longest { get; set; }

    public long Bytes { get; set; }

    /// <summary>If it holds arrays: the column names that were listed for them.</summary>
    public string? Columns { get; set; }

    /// <summary>If it holds arrays: the first one, if that could be a header.</summary>
    public string? FirstRow { get; set; }
}

/// <summary>The paths and arrays in the first documents of a JSON text. It stops at whatever is broken.</summary>
internal sealed class JsonSurvey
{
    private const int MostDocuments = 32;
    private const int MostElements = 64;
    private const int MostDepth = 12;
    private const int MostPaths = 5000;

    private readonly Dictionary<string, SampledArray> _arrays = new(StringComparer.OrdinalIgnoreCase);
    private string? _columns;
    private bool _hasSkipped;

    public JsonSurvey(FileHead head)
    {
        ReadOnlySpan<byte> text = head.Span;
        int position = JsonText.SkipBetween(text, 0, head.IsWhole);
        try
        {
            while (position < text.Length && Documents < MostDocuments)
            {
                Utf8JsonReader reader = JsonText.ValueReader(text.Slice(position), isFinal: false);
                Documents++;
                if (!reader.Read() || !Visit(ref reader, "", isNested: false))
                {
                    break;
                }

                position = JsonText.SkipBetween(text, position + (int)reader.BytesConsumed, head.IsWhole);
            }

            IsComplete = head.IsWhole && position == text.Length && Paths.Count <= MostPaths && !_hasSkipped;
        }
        catch (JsonException)
        {
            // Reading the file reports it.
        }

        // A list of columns may also come after its rows.
        foreach (SampledArray array in _arrays.Values.Where(array => array.Holds == JsonTokenType.StartArray && !array.IsNested))
        {
            array.Columns ??= _columns;
        }
    }

    /// <summary>The values at the top that were looked at.</summary>
    public int Documents { get; }

    /// <summary>Whether it saw every path that the file has.</summary>
    public bool IsComplete { get; }

    /// <summary>The dotted paths of all members. Arrays add nothing to a path.</summary>
    public HashSet<string> Paths { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Those of them that have held a string, which may hold JSON in its turn.</summary>
    public HashSet<string> Strings { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>An array at the top has the empty path.</summary>
    public IEnumerable<SampledArray> Arrays => _arrays.Values;

    public SampledArray? ArrayAt(string path) => _arrays.TryGetValue(path, out SampledArray? array) ? array : null;

    // Each returns false when the sample ends inside the value.
    private bool Visit(ref Utf8JsonReader reader, string path, bool isNested)
    {
        if (reader.CurrentDepth > MostDepth || Paths.Count > MostPaths)
        {
            _hasSkipped = true;
            return reader.TrySkip();
        }

        if (reader.TokenType == JsonTokenType.String)
        {
            Strings.Add(path);
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => VisitMembers(ref reader, path, isNested),
            JsonTokenType.StartArray => VisitElements(ref reader, path, isNested),
            _ => true,
        };
    }

    private bool VisitMembers(ref Utf8JsonReader reader, string path, bool isNested)
    {
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndObject)
            {
                return true;
            }

            string name = Display.Cut(JsonText.StringAt(ref reader), 200);
            string inner = path.Length == 0 ? name : $"{path}.{name}";
            if (Paths.Count <= MostPaths)
            {
                Paths.Add(inner);
            }

            if (!reader.Read())
            {
                break;
            }

            _columns = (JsonColumns.MayBeList(name) ? JsonColumns.Read(reader) : null) ?? _columns;
            if (!Visit(ref reader, inner, isNested))
            {
                break;
            }
        }

        return false;
    }

    private bool VisitElements(ref Utf8JsonReader reader, string path, bool isNested)
    {
        SampledArray array = ArrayAt(path) ?? new SampledArray(path, isNested);
        _arrays[path] = array;
        long start = reader.BytesConsumed;
        int depth = reader.CurrentDepth;
        bool isWhole = true;
        int count = 0;
        while (isWhole && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (count == 0)
            {
                NoteFirst(array, reader);
            }

            bool isVisited = count < MostElements && reader.TokenType != JsonTokenType.StartArray;
            isWhole = isVisited ? Visit(ref reader, path, isNested || path.Length > 0) : reader.TrySkip();
            _hasSkipped |= !isVisited && path.Length == 0;
            count++;
        }

        array.Elements += count;
        array.Longest = Math.Max(array.Longest, count);
        array.Bytes += reader.BytesConsumed - start;
        array.Columns ??= count == 0 ? _columns : null;
        return reader.TokenType == JsonTokenType.EndArray && reader.CurrentDepth == depth;
    }

    private void NoteFirst(SampledArray array, Utf8JsonReader reader)
    {
        if (array.Holds == JsonTokenType.None)
        {
            array.Holds = reader.TokenType;
            array.FirstRow = JsonColumns.Read(reader);
        }

        if (reader.TokenType == JsonTokenType.StartArray && _columns is not null && !JsonColumns.IsAboutQuery(_columns, ""))
        {
            array.Columns ??= _columns;
        }
    }
}
