using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Objects;

/// <summary>A text that a path leads into, and which may hold JSON.</summary>
/// <param name="Text">The text.</param>
/// <param name="Walked">How much of the path led to it.</param>
internal sealed record TextOnPath(string Text, int Walked);

/// <summary>Follows a path such as <c>Properties[5].Value</c> through objects.</summary>
internal static class MemberPath
{
    /// <summary>A property whose own name has dots or brackets wins over a path. A path through a list gives a list.</summary>
    public static bool TryGet(object record, string path, out object? value) =>
        Members.TryGet(record, path, out value) || TryGetNested(record, path, 0, out value);

    // The longest name that the record has is tried first.
    private static bool TryGetNested(object record, string path, int start, out object? value)
    {
        for (int end = path.Length - 1; end > start; end--)
        {
            if (
                path[end] is '.' or '['
                && Members.TryGet(record, path.Substring(start, end - start), out object? parent)
                && TryFollow(parent, path, end, out value)
            )
            {
                return true;
            }
        }

        value = null;
        return false;
    }

    private static bool TryFollow(object? parent, string path, int walked, out object? value)
    {
        object? inner = Values.Unwrap(parent);
        value = walked == path.Length ? parent : null;
        if (walked == path.Length || inner is null)
        {
            return walked == path.Length;
        }

        int afterIndex = DottedPath.AfterIndex(path, walked, out int index);
        if (inner is string text && text.TrimStart() is ['[' or '{', ..] && !IsOwnMember(parent!, path, walked, out value))
        {
            value = new TextOnPath(text, walked);
            return true;
        }

        if (afterIndex != DottedPath.Off)
        {
            object?[] elements = [.. Values.Elements(parent)];
            index += index < 0 ? elements.Length : 0;
            return index >= 0 && index < elements.Length && TryFollow(elements[index], path, afterIndex, out value);
        }

        return path[walked] == '.' && TryGetInElements(parent!, path, walked, out value);
    }

    private static bool TryGetInElements(object parent, string path, int walked, out object? value)
    {
        if (Values.AsList(Values.Unwrap(parent)) is null)
        {
            return IsOwnMember(parent, path, walked, out value) || TryGetNested(parent, path, walked + 1, out value);
        }

        List<object?> found = [];
        foreach (object? element in Values.Elements(parent))
        {
            bool isList = Values.AsList(Values.Unwrap(element)) is not null;
            if (isList ? IsOwnMember(element!, path, walked, out value) : TryFollow(element, path, walked, out value))
            {
                found.Add(value);
            }
        }

        // Else it may be the list's own, as Tags.Count is.
        value = found;
        return found.Count > 0 || IsOwnMember(parent, path, walked, out value);
    }

    private static bool IsOwnMember(object parent, string path, int walked, out object? value) =>
        Members.TryGet(parent, path.Substring(walked + 1), out value);
}
