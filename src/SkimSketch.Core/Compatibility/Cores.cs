namespace SkimSketch.Compatibility;

/// <summary>Spreads small, independent pieces of work over the cores.</summary>
internal static class Cores
{
    // A piece takes some tens of microseconds, and waking another thread as long as a few of them.
    private const int FewestToShare = 64;

    public static void For(int count, Action<int> work)
    {
        if (count >= FewestToShare)
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            work(i);
        }
    }
}
