namespace RigGateway.Files.Classes;

/// <summary>
/// A student's work of 2 MiB outlives the young generations while it is processed, and the runtime lets over 100 MB of
/// such garbage accumulate before a full collection. This bounds it. An ordinary class never reaches the threshold.
/// </summary>
internal static class HeapGrowthLimiter
{
    private const long MaxGrowthBytes = 32_000_000;

    private static long BaselineBytes = long.MaxValue;

    public static void CollectIfGrown()
    {
        var heapBytes = GC.GetTotalMemory(forceFullCollection: false);
        BaselineBytes = Math.Min(BaselineBytes, heapBytes);
        if (heapBytes - BaselineBytes > MaxGrowthBytes)
        {
            GC.Collect();
            BaselineBytes = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
