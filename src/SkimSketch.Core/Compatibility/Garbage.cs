namespace SkimSketch.Compatibility;

/// <summary>
/// A large read leaves tens of megabytes of arrays behind. The collector comes for large arrays so seldom that a shell would
/// grow by that much with each of several reads.
/// </summary>
internal static class Garbage
{
    private const long LeastGrowth = 16 << 20;

    // A heap beyond this takes long to collect, and what a read leaves is a small part of it.
    private const long MostHeap = 256 << 20;

    private static long _leastHeap;

    public static void CollectIfCheap()
    {
        long heap = GC.GetTotalMemory(forceFullCollection: false);
        if (heap < MostHeap && heap > Volatile.Read(ref _leastHeap) + LeastGrowth)
        {
            GC.Collect();
            Volatile.Write(ref _leastHeap, GC.GetTotalMemory(forceFullCollection: false));
        }
    }
}
