using System.Text.RegularExpressions;

namespace SkimSketch.Sources.Json;

/// <summary>What web services call the parts of a reply.</summary>
internal static class WrapperNames
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly HashSet<string> Rows = new(StringComparer.OrdinalIgnoreCase)
    {
        "Records", "value", "values", "hits", "results", "result", "items", "data", "rows", "entries", "events", "docs",
    };

    private static readonly Regex Paging = new(
        @"^(?:@?odata\.|_scroll_id$|continuation|\$?skip_?token$|has_?more$|next_?(?:page|link|token|cursor|marker|url|records)"
            + @"|startAt$|ScannedCount$|(?:response_metadata|meta|pagination)\.next_?(?:cursor|token|page))",
        Options
    );

    private static readonly Regex AboutReply = new(
        @"^(?:[@$]|_(?:shards|clusters|links)$|total|page|pagin|per_page|next$|prev)|(?:metadata|_offset|truncated)$"
            + "|^(?:count|offset|limit|start(?:At|Index)?|maxResults|cursor|marker|links?|meta|kind|etag|apiVersion"
            + "|object|ok|success|done|took|timed_out|max_score|aggregations|pit_id|incomplete_results|preview|messages|fields"
            + "|highlighted|errors|warnings|included)$",
        Options
    );

    /// <summary>Whether the last name of a path is one that is usual for rows.</summary>
    public static bool IsForRows(string path) => Rows.Contains(path.Substring(path.LastIndexOf('.') + 1));

    /// <summary>Whether only a page of a reply would have this member.</summary>
    public static bool IsForPaging(string path) => Paging.IsMatch(path);

    /// <summary>Whether a path is about the reply, and holds none of its data.</summary>
    public static bool IsAboutReply(string path) => IsForPaging(path) || path.Split('.').Any(AboutReply.IsMatch);
}
