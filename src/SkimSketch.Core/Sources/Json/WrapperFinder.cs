using System.Text.Json;
using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Json;

/// <summary>
/// Tells a wrapper around rows from an event that holds an array. A wrapper is alone in its file or looks like a page, and the
/// wanted fields are inside its array and not beside it.
/// </summary>
internal sealed class WrapperFinder(TextSample sample, JsonSurvey survey)
{
    // An array that takes this much of the sample is rows whatever holds it, as a record is read whole.
    private const int LargeArray = 1 << 20;

    // Chosen by judgement: an export with a few members about itself has this share of its text in its rows.
    private const double MostOfText = 0.75;

    private readonly IReadOnlyList<string> _wanted = sample.Wanted.Columns;

    /// <summary>Whether the text is one value, and not several one after another or in an array.</summary>
    public bool IsSingle => survey.Documents == 1 && survey.ArrayAt("") is not { Elements: > 1 };

    public JsonWrapper Find()
    {
        if (sample.Options.RecordPath is { } given)
        {
            return Given(given);
        }

        SampledArray? best = survey
            .Arrays.Where(HoldsRows)
            .OrderByDescending(array => _wanted.Count(name => IsInside(array, name)))
            .ThenBy(array => WrapperNames.IsAboutReply(array.Path))
            .ThenByDescending(array => array.Bytes)
            .FirstOrDefault();
        if (best is null)
        {
            string? doubt = survey.Arrays.Select(DoubtOn).OfType<string>().FirstOrDefault();
            return JsonWrapper.None with { Doubt = doubt ?? DoubtOnColumns() };
        }

        JsonWrapper wrapper = Around(best);
        return wrapper with { IsGuess = wrapper.Prefixes is [null] };
    }

    /// <summary>For a field that no row has, a sentence on where else the rows may be.</summary>
    public string Advice(JsonWrapper wrapper)
    {
        string[] others = [.. ArraysOfRows().Where(path => !path.Equals(wrapper.Path, StringComparison.OrdinalIgnoreCase))];
        bool areNameless = wrapper.Columns is null && survey.ArrayAt(wrapper.Path)?.Holds == JsonTokenType.StartArray;
        return areNameless ? " The rows are arrays: name their columns with -Format Json -Header."
            : wrapper.Path.Length > 0
                ? $" The rows were taken from {Display.Quote(wrapper.Path)}; -RecordPath names another array, or '.' for none."
            : others.Length > 0 ? $" If the rows are in an array, name it with -RecordPath: {Display.List(others, 5)}."
            : "";
    }

    // The released spelling, in which a field's name starts with its array's.
    private static bool StartsWithPath(SampledArray array, string name)
    {
        int end = DottedPath.AfterName(name, 0, array.Path);
        return end != DottedPath.Off && (end < name.Length ? name[end] == '.' : HoldsScalars(array));
    }

    private static bool HoldsScalars(SampledArray array) =>
        array.Holds is not (JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.None);

    private IEnumerable<string> ArraysOfRows() =>
        survey.Arrays.Where(array => array.Path.Length > 0 && !HoldsScalars(array)).Select(array => array.Path);

    private JsonWrapper Given(string given)
    {
        string path = (given.Trim() is "$" or ['$', '.', ..] ? given.Trim().Substring(1) : given.Trim()).TrimStart('.');
        path = path.Replace("[]", "").Replace("[*]", "");
        string plain = string.Concat(path.Split('[').Select(part => part.Substring(part.IndexOf(']') + 1))).TrimStart('.');

        // Fields are named without their wrapper, so an array among them may be too.
        string[] inside = [.. ArraysOfRows().Where(one => one.EndsWith($".{path}", StringComparison.OrdinalIgnoreCase))];
        if (inside is [var only] && !survey.Paths.Contains(plain))
        {
            return Given(only);
        }

        if (plain.Length > 0 && survey.IsComplete && survey.Paths.Count > 0 && !survey.Paths.Contains(plain))
        {
            string[] arrays = [.. MissingProperty.NearestFirst(plain, ArraysOfRows())];
            throw new SketchException(
                SketchError.PropertyNotFound,
                $"The JSON has no {Display.Quote(path)}. "
                    + (arrays.Length > 0 ? $"For -RecordPath, choose from: {Display.List(arrays)}." : "Leave out -RecordPath.")
            );
        }

        SampledArray array = survey.ArrayAt(plain) ?? new SampledArray(plain, isNested: false);
        return Around(array) with { Path = path, IsRefused = path.Length == 0 };
    }

    private JsonWrapper Around(SampledArray array)
    {
        bool HasPrefix(string name) => StartsWithPath(array, name) && !IsField(array, name);

        // A script block names its fields in its text.
        bool isPrefixed =
            array.Path.Length > 0
            && (
                _wanted.Any(HasPrefix)
                || (HoldsScalars(array) && sample.Wanted.TakesAll)
                || sample.Wanted.Fields.Except(_wanted).Any(script => script.Contains($"$_.{array.Path}."))
            );
        bool isBare = !isPrefixed || !_wanted.All(HasPrefix);
        return new JsonWrapper(array.Path)
        {
            Prefixes = isPrefixed && isBare ? [null, array.Path] : [isPrefixed ? array.Path : null],
            Columns = ColumnsOf(array),
            HasShortRows = sample.Options.Header is null && array.Columns is null,
            AreColumnsGiven = sample.Options.Header is not null,
        };
    }

    private string? ColumnsOf(SampledArray array)
    {
        if (array.Holds is not (JsonTokenType.StartArray or JsonTokenType.None))
        {
            return null;
        }

        bool isHeader = array.FirstRow is { } first && _wanted.Count > 0 && _wanted.All(name => IsListed(first, name));
        return sample.Options.Header is { } header
            ? JsonColumns.Join(header)
            : array.Columns ?? (isHeader ? array.FirstRow : null);
    }

    private static bool IsListed(string columns, string name) =>
        Array.Exists(JsonColumns.Split(columns), column => DottedPath.Reaches(name, column));

    private bool HoldsRows(SampledArray array)
    {
        if (_wanted.Any(name => IsBeside(array, name)))
        {
            return false;
        }

        bool isUsual = WrapperNames.IsForRows(array.Path);
        bool hasWanted = _wanted.Any(name => IsInside(array, name));
        if (ColumnsOf(array) is not null && (array.Holds == JsonTokenType.StartArray || isUsual))
        {
            return _wanted.Any(name => IsField(array, name)) || (isUsual && !hasWanted);
        }

        if (array.IsNested || array.Path.Length == 0)
        {
            return false;
        }

        if (array.Bytes > LargeArray && (hasWanted || (IsSingle && _wanted.Count == 0 && !HasRival(array))))
        {
            return true;
        }

        if (array.Holds != JsonTokenType.StartObject && !(array.Holds == JsonTokenType.None && isUsual))
        {
            return false;
        }

        if (!hasWanted && !isUsual && _wanted.Count > 0)
        {
            return false;
        }

        if (IsInPage(array))
        {
            return hasWanted || isUsual || (array.Elements > 1 && !WrapperNames.IsAboutReply(array.Path));
        }

        // Where a name is both beside the array and inside it, only the usual names for rows settle which is meant.
        bool isMost = array.Elements > 1 && array.Bytes > MostOfText * sample.Head.Length;
        return IsSingle
            && (hasWanted ? isUsual || !_wanted.Any(name => IsAlsoBeside(array, name)) : (isUsual || isMost) && !HasRival(array));
    }

    private string? DoubtOn(SampledArray array)
    {
        if (array is not { Holds: JsonTokenType.StartObject, IsNested: false, Longest: > 1, Path.Length: > 0 })
        {
            return null;
        }

        string path = Display.Quote(array.Path);
        string? cause =
            _wanted.Count(name => StartsWithPath(array, name)) > 1
                ? $"each document is read as one row, so the fields in its array {path} are not paired element by element."
            : IsSingle && _wanted.Any(name => IsField(array, name))
                ? $"the document is read as one row, as a property that was asked for stands beside its array {path}."
            : null;
        return cause is null
            ? null
            : $"{cause} If the elements are the rows, say so with -RecordPath {path}; if not, with -RecordPath '.'.";
    }

    // As data frames are saved: {"id":[1,2],"user":["ann","bob"]}.
    private string? DoubtOnColumns()
    {
        SampledArray[] lists = [.. _wanted.Select(survey.ArrayAt).OfType<SampledArray>().Where(HoldsScalars)];
        return IsSingle && lists is [{ Elements: > 1 } first, _, ..] && lists.All(list => list.Elements == first.Elements)
            ? $"the document is read as one row, so the lists {Display.List(lists.Select(list => list.Path))} are not "
                + "paired element by element. If they are columns, save the table with an object for each row; "
                + "if not, say so with -RecordPath '.'."
            : null;
    }

    private bool IsInPage(SampledArray array)
    {
        string[] beside = [.. survey.Paths.Where(path => !IsOnWay(path, array))];
        return beside.All(WrapperNames.IsAboutReply) || beside.Any(WrapperNames.IsForPaging);
    }

    private bool HasRival(SampledArray array) =>
        survey.Arrays.Any(other =>
            other is { Holds: JsonTokenType.StartObject, IsNested: false, Path.Length: > 0 }
            && other != array
            && !WrapperNames.IsAboutReply(other.Path)
        );

    private static bool IsOnWay(string path, SampledArray array) =>
        DottedPath.Reaches(path, array.Path) || DottedPath.Reaches(array.Path, path);

    private bool IsInside(SampledArray array, string name) => IsField(array, name) || StartsWithPath(array, name);

    private bool IsBeside(SampledArray array, string name) => IsSeen(name, 0) && !IsInside(array, name);

    private bool IsAlsoBeside(SampledArray array, string name) => IsSeen(name, 0) && !StartsWithPath(array, name);

    private bool IsField(SampledArray array, string name) =>
        ColumnsOf(array) is { } columns ? IsListed(columns, name) : IsSeen($"{array.Path}.{name}", array.Path.Length + 1);

    // A path may go on into a string, or by an index.
    private bool IsSeen(string path, int from)
    {
        for (int end = from + 1; end < path.Length; end++)
        {
            if (path[end] is '[' or '.' && (path[end] == '[' ? survey.Paths : survey.Strings).Contains(path.Substring(0, end)))
            {
                return true;
            }
        }

        return survey.Paths.Contains(path);
    }
}
