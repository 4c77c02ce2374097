using Microsoft.Extensions.Time.Testing;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Tests.Jobs;

/// <summary>The failures of a real worker process, with a fake clock for its timeouts.</summary>
public sealed class WorkerTests
{
    private const long HeapLimitBytes = 100 << 20;

    private readonly FakeTimeProvider _time = new();

    [Fact]
    public async Task A_worker_without_a_heartbeat_for_20_s_is_not_reused()
    {
        using var worker = new Worker(HeapLimitBytes, _time);
        var job = RunJobAsync(worker, new StudyRequest());

        _time.Advance(TimeSpan.FromSeconds(20));

        Assert.Equal(
            JobMessages.Hung(20), (await Assert.ThrowsAsync<LocalizedIOException>(() => job)).LocalizedMessage);
        Assert.False(worker.IsReady);
    }

    [Fact]
    public async Task A_job_that_runs_out_of_memory_says_so()
    {
        using var worker = new Worker(12 << 20, _time);

        var error = await Assert.ThrowsAsync<LocalizedIOException>(
            () => RunJobAsync(worker, new PatientRequest(new() { BleedMl = 100 }, IncludeTraces: false)));

        Assert.Contains("job.out-of-memory", error.LocalizedMessage.GetIds());
    }

    [Fact]
    public async Task An_unexpected_exception_has_the_workers_stack_and_a_validation_error_does_not_end_the_worker()
    {
        using var worker = new Worker(HeapLimitBytes, _time);
        var parameters = new Reports.Analysis.AnalysisParameters(new(), new(), []);

        var invalid = await Assert.ThrowsAsync<ValidationException>(
            () => RunJobAsync(worker, new ComparisonRequest([new("a", [new("missing.csv")])], parameters)));
        Assert.Equal((ComparisonMessages.NoFile("missing.csv"), true), (invalid.Error.Message, worker.IsReady));

        var unexpected = await Assert.ThrowsAsync<LocalizedIOException>(
            () => RunJobAsync(worker, new ComparisonRequest([new("a", null!)], parameters)));
        Assert.Matches(@"(?s)NullReferenceException.*Comparison\.Create", unexpected.ToString());
        Assert.False(worker.IsReady);
    }

    private static Task RunJobAsync(Worker worker, ReportRequest request) => worker.RunJobAsync(
        new Job(request, MessageFormatter.Default), _ => { }, _ => { }, TestContext.Current.CancellationToken);
}
