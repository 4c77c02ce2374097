namespace RigGateway.Host.Jobs;

/// <summary>
/// The memory for workers, which follows the gateway's own heap limit. The installed limit of 256 MiB gives one worker
/// with 107 MB of heap, so that all processes together stay under 300 MB on a 512 MB Pi.
/// </summary>
/// <param name="HeapLimitBytes">The gateway's heap limit, or the machine's memory if it has none.</param>
internal sealed record MemoryBudget(long HeapLimitBytes)
{
    private const long HeapLimitBytesPerWorker = 256 << 20;
    private const int MaxWorkerCount = 3;

    public static MemoryBudget Current { get; } = new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public long WorkerHeapBytes => Math.Min(400_000_000, HeapLimitBytes * 2 / 5);

    public int WorkerCount => (int)Math.Clamp(HeapLimitBytes / HeapLimitBytesPerWorker, 1, MaxWorkerCount);

    /// <summary>Whether a long job, which may fill its heap, leaves no memory for another worker.</summary>
    public bool RunsLongJobsAlone => WorkerCount == 1;
}
