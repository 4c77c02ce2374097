using RigGateway.Host.Health;

namespace RigGateway.Host.Jobs;

internal interface IWorkerPool
{
    int Concurrency { get; }

    /// <inheritdoc cref="Worker.RunJobAsync"/>
    Task RunJobAsync(Job job, JobOutputWriter output, Action<double> progress, CancellationToken cancellation);
}

/// <summary>
/// Reuses workers, because a new one has to compute the patient's rest again. A worker holds tens of megabytes, so an
/// idle one is stopped. A long job has a dedicated worker, which is stopped with it.
/// </summary>
internal sealed class WorkerPool(MemoryBudget memory, TimeProvider time) : IWorkerPool, IDisposable
{
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(40);

    private readonly Lock _lock = new();

    /// <summary>The most recently used comes last.</summary>
    private readonly List<(Worker Worker, ITimer IdleTimer)> _idle = [];

    public int Concurrency { get; } = Math.Min(Environment.ProcessorCount, memory.WorkerCount);

    public async Task RunJobAsync(
        Job job, JobOutputWriter output, Action<double> progress, CancellationToken cancellation)
    {
        if (job.IsLong && memory.RunsLongJobsAlone)
        {
            DisposeIdleWorkers();
            HeapTrimmer.ReleaseFreeMemory();
        }

        var worker = (job.IsLong ? null : TakeIdleWorker()) ?? new Worker(memory.WorkerHeapBytes, time);
        try
        {
            await worker.RunJobAsync(job, output, progress, cancellation);
        }
        finally
        {
            if (job.IsLong || !worker.IsReady || !TryReturnWorker(worker))
            {
                worker.Dispose();
            }
        }
    }

    public void Dispose() => DisposeIdleWorkers();

    private void DisposeIdleWorkers()
    {
        while (TakeIdleWorker() is { } worker)
        {
            worker.Dispose();
        }
    }

    private Worker? TakeIdleWorker()
    {
        lock (_lock)
        {
            while (_idle is [.., var (worker, _)] && RemoveWorker(worker))
            {
                if (worker.IsReady)
                {
                    return worker;
                }

                worker.Dispose();
            }

            return null;
        }
    }

    private bool TryReturnWorker(Worker worker)
    {
        lock (_lock)
        {
            if (_idle.Count == Concurrency)
            {
                return false;
            }

            _idle.Add(
                (worker, time.CreateTimer(_ => DisposeWorker(worker), null, IdleTimeout, Timeout.InfiniteTimeSpan)));
            return true;
        }
    }

    private void DisposeWorker(Worker worker)
    {
        if (RemoveWorker(worker))
        {
            worker.Dispose();
        }
    }

    private bool RemoveWorker(Worker worker)
    {
        lock (_lock)
        {
            _idle.Find(idle => idle.Worker == worker).IdleTimer?.Dispose();
            return _idle.RemoveAll(idle => idle.Worker == worker) > 0;
        }
    }
}
