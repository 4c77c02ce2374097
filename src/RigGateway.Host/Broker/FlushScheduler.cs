namespace RigGateway.Host.Broker;

/// <summary>Flushes an outbox on the thread pool, at once or after a delay in which samples are merged.</summary>
internal sealed class FlushScheduler(Outbox outbox, TimeProvider time)
{
    public static readonly TimeSpan BatchDelay = TimeSpan.FromMilliseconds(24);

    private bool _isDelaying;

    public void QueueFlush() =>
        ThreadPool.UnsafeQueueUserWorkItem(static outbox => outbox.Flush(), outbox, preferLocal: false);

    /// <summary>Calls during the delay share its flush.</summary>
    public void QueueDelayedFlush()
    {
        if (!Interlocked.Exchange(ref _isDelaying, true))
        {
            _ = FlushAfterDelayAsync();
        }
    }

    private async Task FlushAfterDelayAsync()
    {
        await Task.Delay(BatchDelay, time).ConfigureAwait(false);
        Volatile.Write(ref _isDelaying, false);
        outbox.Flush();
    }
}
