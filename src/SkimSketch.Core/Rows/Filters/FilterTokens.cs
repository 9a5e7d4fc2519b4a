using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;

namespace SkimSketch.Rows.Filters;

internal enum TokenKind
{
    End,

    /// <summary>A bare name, a number, an operator such as <c>-eq</c>, or <c>$null</c>.</summary>
    Word,
    Bracketed,
    Quoted,
    Symbol,
}

/// <param name="Kind">What it is.</param>
/// <param name="Text">Its content, without quotes or brackets.</param>
/// <param name="Start">Where it starts in the filter.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Start)
{
    public bool Is(string text) =>
        Kind is TokenKind.Word or TokenKind.Symbol && Text.Equals(text, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Cuts the text of a filter into tokens, and spells names and constants so that they are read back the same.</summary>
internal sealed class FilterTokens(string text)
{
    // A word may hold pairs of brackets, as cs(User-Agent) and Properties[5].Value do; an operator holds none.
    private static readonly Regex Next = new(
        """
        \G\s*(?:
            (?<Symbol> @\( | @\{ | [<>=!&|]+ | [(),;{}] )
          | '(?<Quoted> (?>[^']+|'')* )'
          | "(?<Quoted> (?>[^"]+|"")* )"
          | \[(?<Bracketed> (?>[^\]]+|\]\])* )\]
          | (?<Word> -[A-Za-z]+ | [^\s'"\[(),;{}<>=!&|] (?> [^\s'"\[(),;{}<>=!&|]+ | \([\w-]+\) | \[[^\s\]]*\] )* )
          | (?<End> \z )
        )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    );

    private static readonly Regex PlainName = new(@"^[\p{L}_][\w.-]*\z");
    private static readonly Regex Size = new(@"^([-+]?[0-9]{1,12}(?:\.[0-9]{1,12})?)([KMGT])B$", RegexOptions.IgnoreCase);
    private static readonly TokenKind[] Kinds = [TokenKind.Symbol, TokenKind.Quoted, TokenKind.Bracketed, TokenKind.Word];

    private int _position;

    public static string Quote(string constant) => $"'{constant.Replace("'", "''")}'";

    public static string SpellName(string name) => PlainName.IsMatch(name) ? name : $"[{name.Replace("]", "]]")}]";

    /// <summary>The normal form of a number such as <c>1e3</c> or <c>10MB</c>; null if the word is none.</summary>
    public static string? NumberOf(string word)
    {
        if (Size.Match(word) is { Success: true } size)
        {
            long unit = 1L << (10 * " KMGT".IndexOf(size.Groups[2].Value, StringComparison.OrdinalIgnoreCase));
            return InvariantText.Of(decimal.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture) * unit);
        }

        var normal = new ByteBuffer();
        return NumberText.Invariant.TryNormalize(Encoding.UTF8.GetBytes(word), normal) ? normal.ToString() : null;
    }

    /// <summary>How a filter writes an operator of another language; null if it is none.</summary>
    public static string? OperatorFor(string foreign) =>
        foreign.ToUpperInvariant() switch
        {
            "=" or "==" => "-eq",
            "!=" or "<>" => "-ne",
            ">" => "-gt",
            ">=" => "-ge",
            "<" => "-lt",
            "<=" => "-le",
            "&&" or "&" or "AND" => "-and",
            "||" or "|" or "OR" => "-or",
            "!" or "NOT" => "-not",
            "LIKE" => "-like",
            "IN" => "-in",
            _ => null,
        };

    public Token Read()
    {
        Match match = Next.Match(text, _position);
        int start = _position;
        while (start < text.Length && char.IsWhiteSpace(text[start]))
        {
            start++;
        }

        if (!match.Success)
        {
            throw Mistake(start, $"The {text[start]} is never closed.");
        }

        _position += match.Length;
        TokenKind kind = Array.Find(Kinds, one => match.Groups[one.ToString()].Success);
        string content = match.Groups[kind.ToString()].Value;
        if (kind is TokenKind.Quoted or TokenKind.Bracketed)
        {
            string closer = text.Substring(_position - 1, 1);
            content = content.Replace(closer + closer, closer);
        }

        return new Token(kind, content, start);
    }

    /// <summary>An error that marks its place within the line, since hosts reflow the lines of a message.</summary>
    public SketchException Mistake(int start, string reason)
    {
        const int Context = 60;
        string before = start > Context ? "..." + text.Substring(start - Context, Context) : text.Substring(0, start);
        string after = text.Length - start > Context ? text.Substring(start, Context) + "..." : text.Substring(start);
        return new SketchException(
            SketchError.InvalidFilter,
            $"The filter has a mistake at character {start + 1}. {reason} The place: {Display.Escape($"{before}[HERE]{after}")}"
        );
    }
}
