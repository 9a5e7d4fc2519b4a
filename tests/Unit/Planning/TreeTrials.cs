namespace SkimSketch.Tests.Planning;

/// <summary>Answers beside their truths. An exact one must be right, and only the others count towards the figures.</summary>
internal sealed class TreeTrials
{
    private readonly List<(double Error, bool Holds)> _estimates = [];

    public int Count => _estimates.Count;

    public void Add(double? truth, JoinEstimate answer)
    {
        if (answer.IsExact || truth is not { } value)
        {
            Assert.True(!answer.IsExact || truth == answer.Estimate, $"{answer.Estimate} is called exact, but is not {truth}.");
            return;
        }

        double ratio = Math.Max(1, Math.Abs(answer.Estimate!.Value)) / Math.Max(1, Math.Abs(value));
        _estimates.Add((Math.Max(ratio, 1 / ratio), answer.LowerBound <= value && value <= answer.UpperBound));
    }

    public void AssertClose()
    {
        Assert.InRange(Error(0.5), 1, 1.05);
        Assert.InRange(Error(0.95), 1, 2);
    }

    public void AssertBoundsHold() => Assert.InRange(_estimates.Average(run => run.Holds ? 1.0 : 0), 0.92, 1);

    // A quantile of the q-error: the larger of estimate / truth and truth / estimate.
    private double Error(double quantile) => _estimates.Select(run => run.Error).Order().ElementAt((int)(quantile * (Count - 1)));
}
