using RigGateway.Host.Jobs;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Tests.Jobs;

public class JobCacheTests
{
    private readonly List<StartedJob> _started = [];
    private readonly JobCache _cache;

    public JobCacheTests() => _cache = new JobCache(StartJobAsync, capacity: 2);

    [Fact]
    public async Task Thirty_who_ask_at_once_share_one_run_and_its_progress()
    {
        var states = new List<JobState>();
        var students = Enumerable.Range(0, 30)
            .Select(_ => _cache.GetResultAsync(CreateJob("bleed"), new(default, states.Add, TestCancellation)))
            .ToList();

        var job = Assert.Single(_started);
        job.ReportState(new(0.5));
        job.End.SetResult([7]);

        Assert.Equal(Enumerable.Repeat(new JobState(0.5), 30), states.TakeLast(30));
        Assert.All(await Task.WhenAll(students), result => Assert.Equal([7], result));
        Assert.Equal([7], await GetResultAsync("bleed", TestCancellation));
        Assert.Single(_started);
    }

    [Fact]
    public async Task A_run_is_cancelled_only_when_the_last_one_waiting_leaves()
    {
        using CancellationTokenSource first = new(), second = new();
        Task[] waiting = [GetResultAsync("bleed", first.Token), GetResultAsync("bleed", second.Token)];

        await first.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting[0]);
        Assert.False(_started[0].Cancellation.IsCancellationRequested);

        await second.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting[1]);
        Assert.True(_started[0].Cancellation.IsCancellationRequested);

        _ = GetResultAsync("bleed", TestCancellation);
        Assert.Equal(2, _started.Count);
    }

    [Fact]
    public async Task A_failure_is_not_kept()
    {
        var failing = GetResultAsync("bleed", TestCancellation);
        _started[0].End.SetException(new IOException("out of memory"));
        await Assert.ThrowsAsync<IOException>(() => failing);

        _ = GetResultAsync("bleed", TestCancellation);

        Assert.Equal(2, _started.Count);
    }

    [Fact]
    public async Task The_result_that_was_asked_for_longest_ago_makes_room()
    {
        foreach (var name in "a b a c a b".Split(' '))
        {
            var result = GetResultAsync(name, TestCancellation);
            _started[^1].End.TrySetResult([]);
            await result;
        }

        Assert.Equal(["a", "b", "c", "b"], _started.Select(job => job.Name));
    }

    private static CancellationToken TestCancellation => TestContext.Current.CancellationToken;

    private Task<byte[]> GetResultAsync(string name, CancellationToken cancellation) =>
        _cache.GetResultAsync(CreateJob(name), new JobClient(default, _ => { }, cancellation));

    private static Job CreateJob(string name) => new(new StepsRequest(name, null), MessageFormatter.Default);

    private async Task StartJobAsync(Job job, JobOutputWriter output, JobClient client)
    {
        _started.Add(new StartedJob(((StepsRequest)job.Request).Path, client.ReportState, client.Cancellation));
        output(await _started[^1].End.Task);
    }

    private sealed record StartedJob(string Name, Action<JobState> ReportState, CancellationToken Cancellation)
    {
        public TaskCompletionSource<byte[]> End { get; } = new();
    }
}
