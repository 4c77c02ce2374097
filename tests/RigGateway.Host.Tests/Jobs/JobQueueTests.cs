using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Tests.Jobs;

public sealed class JobQueueTests : IWorkerPool, IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly Channel<(string Name, TaskCompletionSource<byte[]> End)> _started =
        System.Threading.Channels.Channel.CreateUnbounded<(string, TaskCompletionSource<byte[]>)>();

    private readonly ConcurrentDictionary<string, JobState> _states = [];
    private JobQueue _queue;

    public JobQueueTests() => _queue = new JobQueue(this, new MemoryBudget(4L << 30), _time);

    int IWorkerPool.Concurrency => 1;

    [Fact]
    public async Task Long_jobs_wait_for_each_other_and_hold_up_no_short_one()
    {
        _ = Task.WhenAll(
            SubmitJobAsync("upload", isLong: true), SubmitJobAsync("study", isLong: true), SubmitJobAsync("patient"));

        var upload = await WaitForStartAsync("upload");
        await WaitForStartAsync("patient");
        Assert.Equal(new JobState(null, Place: 1), _states["study"]);
        upload.SetResult([]);
        await WaitForStartAsync("study");
    }

    [Fact]
    public async Task Under_the_installed_heap_limit_a_long_job_runs_alone_and_short_ones_pass_the_next()
    {
        _queue.Dispose();
        _queue = new JobQueue(this, new MemoryBudget(256 << 20), _time);
        _ = Task.WhenAll(
            SubmitJobAsync("upload", isLong: true), SubmitJobAsync("study", isLong: true), SubmitJobAsync("patient"));

        var upload = await WaitForStartAsync("upload");
        Assert.Equal(new JobState(null, Place: 1), _states["patient"]);
        upload.SetResult([]);
        var patient = await WaitForStartAsync("patient");
        Assert.Null(_states["study"].Progress);
        patient.SetResult([]);
        await WaitForStartAsync("study");
    }

    [Fact]
    public async Task A_short_job_that_turns_out_long_lets_the_next_begin_and_still_gives_its_result()
    {
        var (stiff, _) = (SubmitJobAsync("stiff"), SubmitJobAsync("next"));
        var end = await WaitForStartAsync("stiff");
        Assert.Equal((new JobState(0), new JobState(null, Place: 1)), (_states["stiff"], _states["next"]));

        _time.Advance(TimeSpan.FromSeconds(3));

        await WaitForStartAsync("next");
        end.SetResult([7]);
        Assert.Equal([7], await stiff);
    }

    [Fact]
    public async Task A_failure_costs_one_job()
    {
        var (first, second) = (SubmitJobAsync("first"), SubmitJobAsync("second"));

        (await WaitForStartAsync("first")).SetException(new IOException("killed"));
        (await WaitForStartAsync("second")).SetResult([7]);

        await Assert.ThrowsAsync<IOException>(() => first);
        Assert.Equal([7], await second);
    }

    public void Dispose() => _queue.Dispose();

    async Task IWorkerPool.RunJobAsync(
        Job job, JobOutputWriter output, Action<double> progress, CancellationToken cancellation)
    {
        var end = new TaskCompletionSource<byte[]>();
        _started.Writer.TryWrite((((StepsRequest)job.Request).Path, end));
        output(await end.Task);
    }

    private async Task<byte[]> SubmitJobAsync(string name, bool isLong = false)
    {
        using var output = new MemoryStream();
        await _queue.RunJobAsync(
            new Job(new StepsRequest(name, null), MessageFormatter.Default) { IsLong = isLong }, output.Write,
            new JobClient(new(null, name), state => _states[name] = state, TestContext.Current.CancellationToken));
        return output.ToArray();
    }

    private async Task<TaskCompletionSource<byte[]>> WaitForStartAsync(string name)
    {
        var started = await _started.Reader.ReadAsync(TestContext.Current.CancellationToken);
        Assert.Equal(name, started.Name);
        return started.End;
    }
}
