namespace RigGateway.Host.Health;

/// <summary>
/// Returns unused memory to the system. The runtime collects only as it allocates, so an idle gateway would keep it for
/// hours. The pause is that of any full collection, and does not affect the pacer.
/// </summary>
internal sealed class HeapTrimmer(TimeProvider time) : BackgroundService
{
    private const long MaxIdleAllocationBytes = 30_000_000, MinGrowthBytes = 10_000_000;
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(15);

    public static void ReleaseFreeMemory() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period, time);
        for (long allocated = 0, trimmedWorkingSet = 0; await timer.WaitForNextTickAsync(stoppingToken);)
        {
            var isIdle = GC.GetTotalAllocatedBytes() - allocated < MaxIdleAllocationBytes;
            if (isIdle && Environment.WorkingSet - trimmedWorkingSet > MinGrowthBytes)
            {
                ReleaseFreeMemory();
                trimmedWorkingSet = Environment.WorkingSet;
            }

            allocated = GC.GetTotalAllocatedBytes();
        }
    }
}
