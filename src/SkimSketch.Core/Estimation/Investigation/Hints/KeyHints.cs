using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>
/// Tells when a join's keys are not what the user takes them for. The answer is then true of the files and still misleads, so
/// each hint shows a key and says what to do.
/// </summary>
internal static class KeyHints
{
    public static IReadOnlyList<string> For(SketchState left, SketchState right, JoinEstimate answer)
    {
        bool isSelfJoin = left == right;
        List<string> hints = [.. EmptyJoin.WithoutKeys(left, "left"), .. isSelfJoin ? [] : EmptyJoin.WithoutKeys(right, "right")];

        // The published sketches cannot tell whether one key is present.
        if (answer.MatchedKeys is not { } matchedKeys || left.Totals.Keyed.Count <= 0 || right.Totals.Keyed.Count <= 0)
        {
            return hints;
        }

        var leftSide = new NamedSide(left, "left");
        NamedSide rightSide = isSelfJoin ? leftSide : new NamedSide(right, "right");
        hints.AddRange(FalseKeys.Find(leftSide, rightSide, answer));
        if (!isSelfJoin && LookAlikes.Find(leftSide, rightSide, answer) is { } lookAlikes)
        {
            hints.Add(lookAlikes);
        }

        if (hints.Count == 0 && matchedKeys == 0 && EmptyJoin.OfUnlikeKeys(leftSide, rightSide) is { } unlike)
        {
            hints.Add(unlike);
        }

        return hints;
    }
}
