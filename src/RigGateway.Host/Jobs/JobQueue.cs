using RigGateway.Host.Scheduling;

namespace RigGateway.Host.Jobs;

/// <summary>
/// Schedules jobs. Short jobs share the cores, at a lower priority than the rig, and long ones have a separate queue. A
/// short job that overruns releases its lease and continues. With little memory, a long job also takes a lease of the
/// short queue, so that it runs alone.
/// </summary>
internal sealed class JobQueue(IWorkerPool workers, MemoryBudget memory, TimeProvider time) : IDisposable
{
    private const int Capacity = 100;
    private static readonly TimeSpan MaxLeaseDuration = TimeSpan.FromSeconds(3);

    private readonly FairQueue _short = new(workers.Concurrency, Capacity, JobMessages.QueueFull);
    private readonly FairQueue _long = new(concurrency: 1, Capacity, JobMessages.QueueFull);

    // Each overrunning job is one more process, so only one is allowed.
    private readonly SemaphoreSlim _overrunSlot = new(1);

    /// <exception cref="ValidationException">The request is invalid.</exception>
    /// <exception cref="TooManyRequestsException">The queue is full.</exception>
    /// <exception cref="IOException">The job failed.</exception>
    public Task RunJobAsync(Job job, JobOutputWriter output, JobClient client)
    {
        return job.IsLong ? RunLongJobAsync(StartJobAsync, client) : RunShortJobAsync(StartJobAsync, client);

        Task StartJobAsync()
        {
            client.ReportState(new(0));
            return workers.RunJobAsync(job, output, fraction => client.ReportState(new(fraction)), client.Cancellation);
        }
    }

    public void Dispose() => _overrunSlot.Dispose();

    private static Task<IDisposable> WaitInQueueAsync(FairQueue queue, JobClient client) =>
        queue.AcquireLeaseAsync(
            client.Identity, position => client.ReportState(new(null, position)), client.Cancellation);

    private async Task RunLongJobAsync(Func<Task> startJob, JobClient client)
    {
        using var longLease = await WaitInQueueAsync(_long, client);
        if (!memory.RunsLongJobsAlone)
        {
            await startJob();
            return;
        }

        await _overrunSlot.WaitAsync(client.Cancellation);
        try
        {
            using var shortLease = await WaitInQueueAsync(_short, client);
            await startJob();
        }
        finally
        {
            _overrunSlot.Release();
        }
    }

    private async Task RunShortJobAsync(Func<Task> startJob, JobClient client)
    {
        using var lease = await WaitInQueueAsync(_short, client);
        var result = startJob();
        if (!await WaitForOverrunSlotAsync(result))
        {
            await result;
            return;
        }

        try
        {
            lease.Dispose();
            await result;
        }
        finally
        {
            _overrunSlot.Release();
        }
    }

    /// <summary>False if the job ends first.</summary>
    private async Task<bool> WaitForOverrunSlotAsync(Task job)
    {
        while (true)
        {
            await job.WaitAsync(MaxLeaseDuration, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (job.IsCompleted)
            {
                return false;
            }

            if (await _overrunSlot.WaitAsync(0))
            {
                return true;
            }
        }
    }
}
