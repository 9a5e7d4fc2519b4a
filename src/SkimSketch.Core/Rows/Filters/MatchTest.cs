using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary><c>-match</c>.</summary>
internal sealed record MatchTest(string Field, Regex Pattern) : FieldTest(Field)
{
    public override string Spell(Func<string, string> respell) =>
        $"{FilterTokens.SpellName(respell(Field))} {(IsNegated ? "-notmatch" : "-match")} "
        + FilterTokens.Quote(Pattern.ToString());

    protected override Judge NewJudge(FilterStep step)
    {
        // Threads that share an expression contend for its one cached matcher.
        var own = new Regex(Pattern.ToString(), Pattern.Options, Pattern.MatchTimeout);
        char[] room = [];
        return (in Cell cell, int row) =>
        {
            if (!step.TryGetText(cell, out ReadOnlySpan<byte> text, out Verdict otherwise))
            {
                return otherwise;
            }

            step.Batch.Cancellation.ThrowIfCancellationRequested();
            room = room.Length < text.Length ? new char[2 * text.Length] : room;
            int length = Encoding.UTF8.GetChars(text, room);
            try
            {
#if NET
                return own.IsMatch(room.AsSpan(0, length)) ? Verdict.True : Verdict.False;
#else
                return own.IsMatch(new string(room, 0, length)) ? Verdict.True : Verdict.False;
#endif
            }
            catch (RegexMatchTimeoutException timeout)
            {
                return step.Fail(row, step.Batch.Findings.SlowRow(timeout));
            }
        };
    }
}
