using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;

namespace SkimSketch.Rows.Filters;

/// <summary>
/// Reads the text of a filter. Nothing in it is ever run.
/// <code>
/// any       = all { -or all }
/// all       = factor { -and factor }
/// factor    = -not factor | ( any ) | column operator constant | column -in list
/// wildcards = @{ 'column' = 'wildcard' { , 'wildcard' } { ; ... } }
/// </code>
/// </summary>
internal sealed class FilterParser
{
    private const int MostDepth = 100;
    private const string Operators = "-eq, -ne, -gt, -ge, -lt, -le, -like, -notlike, -match, -notmatch, -in or -notin";

    private static readonly Regex LooksLikeDate = new(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9]{2}:[-+0-9:.,Z ]+)?$");

    private readonly FilterTokens _tokens;
    private Token _next;

    public FilterParser(string text)
    {
        _tokens = new FilterTokens(text);
        _next = _tokens.Read();
    }

    // A list is tried in this order, so that a value which is listed as text is not reported as no number.
    private enum ConstantKind
    {
        Null,
        Text,
        Date,
        Number,
    }

    public bool IsAtWildcards => _next.Is("@{");

    public Condition ReadCondition()
    {
        Condition condition = ReadAny(0);
        return _next.Kind == TokenKind.End ? condition
            : _next.Is(")") ? throw Mistake("This ) closes nothing.")
            : throw Expected("-and or -or");
    }

    public List<WildcardEntry> ReadWildcards()
    {
        List<WildcardEntry> entries = [];
        Require("@{");
        while (!TryTake("}"))
        {
            string field = _next.Kind == TokenKind.Quoted ? Take().Text : ReadColumn();
            Require("=");
            List<Wildcard> anyOf = _next.Kind == TokenKind.Quoted ? ReadList(() => ReadPattern(text => new Wildcard(text))) : [];
            entries.Add(new WildcardEntry(field, [.. anyOf]));
            if (!_next.Is("}"))
            {
                Require(";");
            }
        }

        return _next.Kind == TokenKind.End ? entries : throw Expected("nothing more");
    }

    private static Condition Compare(string field, Order accepted, ConstantKind kind, IReadOnlyList<string> constants) =>
        kind switch
        {
            ConstantKind.Null => new EmptyTest(field),
            ConstantKind.Text => new TextComparison(field, accepted, constants),
            ConstantKind.Date => new DateComparison(field, accepted, constants),
            _ => new NumberComparison(field, accepted, constants),
        };

    private Condition ReadAny(int depth) => Junction.Of(needsAll: false, ReadList(() => ReadAll(depth), "-or"));

    private Condition ReadAll(int depth) => Junction.Of(needsAll: true, ReadList(() => ReadFactor(depth), "-and"));

    private Condition ReadFactor(int depth)
    {
        if (depth > MostDepth)
        {
            throw Mistake($"It is nested more than {MostDepth} deep.");
        }

        if (TryTake("-not"))
        {
            return ReadFactor(depth + 1).Negate();
        }

        Token opening = _next;
        if (!TryTake("("))
        {
            return ReadTest(ReadColumn());
        }

        Condition inner = ReadAny(depth + 1);
        return TryTake(")") ? inner
            : _next.Kind == TokenKind.End ? throw _tokens.Mistake(opening.Start, "The ( is never closed.")
            : throw Expected("-and, -or or )");
    }

    private string ReadColumn() =>
        _next switch
        {
            { Kind: TokenKind.Quoted } =>
                throw Mistake("A column comes first, and one with blanks in its name goes in [brackets]."),
            { Kind: TokenKind.Word, Text: ['$', ..] } => throw Mistake("Name the column without $ or $_, as in Status -ge 500."),
            { Kind: TokenKind.Word, Text: not ['-', ..] } => Take().Text,
            { Kind: TokenKind.Bracketed } when _next.Text.Trim().Length > 0 => Take().Text.Trim(),
            _ => throw Expected("a column"),
        };

    private Condition ReadTest(string field)
    {
        Func<Condition>? read = (_next.Kind == TokenKind.Word ? _next.Text.ToUpperInvariant() : "") switch
        {
            "-EQ" or "-NE" => () => ReadComparison(field, Order.Equal),
            "-GT" => () => ReadComparison(field, Order.Greater),
            "-GE" => () => ReadComparison(field, Order.Greater | Order.Equal),
            "-LT" => () => ReadComparison(field, Order.Less),
            "-LE" => () => ReadComparison(field, Order.Less | Order.Equal),
            "-LIKE" or "-NOTLIKE" => () => new LikeTest(field, ReadPattern(text => new Wildcard(text))),
            "-MATCH" or "-NOTMATCH" => () => new MatchTest(field, ReadPattern(text => RowSpec.Compile("This", text, false)!)),
            "-IN" or "-NOTIN" => () => ReadMembership(field),
            _ => null,
        };
        if (read is null)
        {
            bool isMoreOfName = _next is { Kind: TokenKind.Word, Text: not ['-', ..] };
            throw Expected(Operators, isMoreOfName ? " A column with blanks in its name goes in [brackets]." : "");
        }

        bool isNegated = Take().Text.StartsWith("-n", StringComparison.OrdinalIgnoreCase);
        return isNegated ? read().Negate() : read();
    }

    private Condition ReadComparison(string field, Order accepted)
    {
        int start = _next.Start;
        (ConstantKind kind, string text) = ReadConstant();
        return kind == ConstantKind.Null && accepted != Order.Equal
                ? throw _tokens.Mistake(start, "Nothing is less or greater than an empty field.")
            : _next.Is(",") ? throw Mistake("Only -in and -notin take a list.")
            : Compare(field, accepted, kind, [text]);
    }

    private Condition ReadMembership(string field)
    {
        bool isEnclosed = TryTake("(") || TryTake("@(");
        List<(ConstantKind Kind, string Text)> constants = ReadList(ReadConstant);
        if (isEnclosed)
        {
            Require(")");
        }

        Condition[] byKind =
        [
            .. constants
                .GroupBy(constant => constant.Kind, constant => constant.Text)
                .OrderBy(kind => kind.Key)
                .Select(kind => Compare(field, Order.Equal, kind.Key, [.. kind])),
        ];
        return Junction.Of(needsAll: false, byKind);
    }

    private (ConstantKind Kind, string Text) ReadConstant()
    {
        string text = Utf8Text.Decode(Utf8Text.Trim(Encoding.UTF8.GetBytes(_next.Text)));
        (ConstantKind, string) constant = _next.Kind switch
        {
            TokenKind.Quoted when text.Length == 0 => (ConstantKind.Null, ""),
            TokenKind.Quoted when !LooksLikeDate.IsMatch(text) => (ConstantKind.Text, text),
            TokenKind.Quoted =>
                Instants.OfIso(text) is null ? throw Mistake("There is no such date.") : (ConstantKind.Date, text),
            TokenKind.Word when _next.Is("$null") => (ConstantKind.Null, ""),
            TokenKind.Word when _next.Is("$true") || _next.Is("$false") => (ConstantKind.Text, text.Substring(1)),
            TokenKind.Word when FilterTokens.NumberOf(text) is { } number => (ConstantKind.Number, number),
            TokenKind.Word when text is ['$', ..] => throw Mistake(
                "A filter knows no variables. Put the whole filter in double quotes, so that PowerShell fills them in."
            ),
            TokenKind.Word when text is not ['-', ..] =>
                throw Mistake($"Text and dates go in quotes: \"{Display.Escape(text)}\"."),
            _ => throw Expected("a number, text in quotes or $null"),
        };
        Take();
        return constant;
    }

    private T ReadPattern<T>(Func<string, T> compile)
    {
        Token pattern = _next.Kind == TokenKind.Quoted ? Take() : throw Expected("a pattern in quotes");
        try
        {
            return compile(pattern.Text);
        }
        catch (SketchException error)
        {
            throw _tokens.Mistake(pattern.Start, error.Message);
        }
    }

    private List<T> ReadList<T>(Func<T> read, string separator = ",")
    {
        List<T> items = [read()];
        while (TryTake(separator))
        {
            items.Add(read());
        }

        return items;
    }

    private Token Take()
    {
        Token taken = _next;
        _next = _tokens.Read();
        return taken;
    }

    private bool TryTake(string text)
    {
        bool isNext = _next.Is(text);
        if (isNext)
        {
            Take();
        }

        return isNext;
    }

    private void Require(string symbol)
    {
        if (!TryTake(symbol))
        {
            throw Expected(symbol);
        }
    }

    private SketchException Expected(string wanted, string advice = "") =>
        _next.Kind == TokenKind.End ? Mistake($"It ends where it needs {wanted}.")
        : _next.Is(_next.Text) && FilterTokens.OperatorFor(_next.Text) is { } own ? Mistake($"Write {own} for {_next.Text}.")
        : Mistake($"It needs {wanted} here, not {Display.Quote(_next.Text)}.{advice}");

    private SketchException Mistake(string reason) => _tokens.Mistake(_next.Start, reason);
}
