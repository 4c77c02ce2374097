using System.Buffers;

namespace RigGateway.Host.Jobs;

/// <summary>
/// Shares deterministic jobs between clients, and caches the latest results. A job is cancelled when its last client
/// disconnects. A failure is not cached.
/// </summary>
internal sealed class JobCache(Func<Job, JobOutputWriter, JobClient, Task> runJob, int capacity = 64)
{
    private readonly Lock _lock = new();

    /// <summary>The least recently used comes first.</summary>
    private readonly OrderedDictionary<string, CachedJob> _runs = [];

    public JobResult CreateResult(Job job) =>
        new(async (client, output) => output.WriteChunk(await GetResultAsync(job, client)));

    public async Task<byte[]> GetResultAsync(Job job, JobClient client)
    {
        var key = JobJsonContext.Codec.Serialize(job);
        var run = AddClient(key, job, client);
        try
        {
            return await run.Result.WaitAsync(client.Cancellation);
        }
        finally
        {
            RemoveClient(key, run, client);
        }
    }

    private async Task<byte[]> CollectOutputAsync(Job job, JobClient client)
    {
        var output = new ArrayBufferWriter<byte>();
        await runJob(job, output.Write, client);
        return output.WrittenSpan.ToArray();
    }

    private CachedJob AddClient(string key, Job job, JobClient client)
    {
        lock (_lock)
        {
            if (!_runs.Remove(key, out var run))
            {
                run = new CachedJob();
                run.Result =
                    CollectOutputAsync(job, new JobClient(client.Identity, run.ReportState, run.Abandoned.Token));
            }

            _runs.Add(key, run);
            run.Clients = [.. run.Clients, client];
            client.ReportState(run.State);
            return run;
        }
    }

    private void RemoveClient(string key, CachedJob run, JobClient client)
    {
        lock (_lock)
        {
            run.Clients = [.. run.Clients.Where(other => !ReferenceEquals(other, client))];
            if (run.Clients.Length == 0 && !run.Result.IsCompletedSuccessfully)
            {
                _runs.Remove(key);
                _ = run.Abandoned.CancelAsync();
            }

            foreach (var old in _runs.Where(entry => entry.Value.Clients.Length == 0).SkipLast(capacity).ToList())
            {
                _runs.Remove(old.Key);
            }
        }
    }

    private sealed class CachedJob
    {
        public CancellationTokenSource Abandoned { get; } = new();

        public JobClient[] Clients { get; set; } = [];

        public JobState State { get; private set; } = new(null);

        public Task<byte[]> Result { get; set; } = null!;

        /// <summary>It takes no lock, because the queue calls it while holding its own.</summary>
        public void ReportState(JobState state)
        {
            State = state;
            Array.ForEach(Clients, client => client.ReportState(state));
        }
    }
}
