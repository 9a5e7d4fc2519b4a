using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Planning;

namespace SkimSketch;

public sealed partial class TableJoin
{
    /// <summary>
    /// Sketches the sides once, and asks of them all that a report shows. Each question gets its own copies, since a further
    /// pass improves a sketch, and each figure should be what its question gives when asked alone.
    /// </summary>
    internal JoinSurvey Survey(JoinQuery query, int top)
    {
        SketchPair pair = OnlyPair();
        JoinSums? sums = Exact ? Paired(pair).ExactSums(query) : null;
        JoinEstimate answer = Ask(query);
        Finish(answer);

        var rows = new JoinQuery { Confidence = query.Confidence };
        SketchAlgorithm algorithm = pair.Left.Algorithm;
        return new JoinSurvey(answer, SurveyOf(JoinSide.Left), _right is null ? null : SurveyOf(JoinSide.Right))
        {
            InnerRows = (query == rows ? answer : Ask(rows)).Bounds!.Value,
            HeaviestKeys = algorithm == SketchAlgorithm.Agms ? null : List(JoinSide.Left, unmatched: false),
        };

        JoinEstimate Ask(JoinQuery question) =>
            sums is null ? From(JoinSide.Left).Estimate(question) : Join.Estimate(pair.Left, pair.Right, question, sums);

        SideSurvey SurveyOf(JoinSide side)
        {
            SideSurvey survey = side == JoinSide.Left ? new(_left, pair.Left) : new(_right!, pair.Right);
            if (algorithm != SketchAlgorithm.Hybrid)
            {
                return survey;
            }

            return survey with
            {
                Unmatched = sums is null
                    ? From(side).Estimate(rows with { JoinType = JoinType.Anti }).Bounds
                    : Interval.Exactly(survey.Rows - sums.MatchedRows(side).Count),
                UnmatchedKeys = _right is null ? null : List(side, unmatched: true),
            };
        }

        KeyList<JoinKey> List(JoinSide side, bool unmatched) =>
            new KeyListing(From(side), new KeyQuery(top, unmatched) { Confidence = query.Confidence }).List(Exact);

        // The join with the given side on the left. What its lists cannot vouch for is in them, and is no warning.
        PairedTables From(JoinSide side)
        {
            Sketch left = pair.Left.Clone();
            Sketch right = pair.Left == pair.Right ? left : pair.Right.Clone();
            return side == JoinSide.Left
                ? new PairedTables(Runner.Again(), _left, _right, new SketchPair(left, right))
                : new PairedTables(Runner.Again(), _right!, _left, new SketchPair(right, left));
        }
    }
}
