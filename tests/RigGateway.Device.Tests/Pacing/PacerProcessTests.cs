using System.Diagnostics;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Pacing;

public sealed class PacerProcessTests : IPacerSink
{
    private readonly TaskCompletionSource<(Message Reason, bool IsLineLow)> _lost =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    [Fact]
    public async Task The_gateway_itself_sets_the_line_low_when_the_pacer_dies_and_no_other_can_start()
    {
        Prerequisites.RequireLinux();
        using var directory = new TemporaryDirectory();
        var line = directory.WriteFile("line", "");
        using (var report = File.Create(directory["report"]))
        {
            report.SendMessage(default(PacerReport));
        }

        var reportsRisesAndDies = $"cat {directory["report"]}; printf 1 | tee -a \"$1\" >>\"$0\"; kill -9 $$";
        var programs = new Queue<string>(["sh"]);
        using var pacer = new PacerProcess(
            new ValveAddress.File(line), null, new SafetyLimits(), new RigClock(TimeProvider.System),
            _ => new ProcessStartInfo(
                programs.TryDequeue(out var program) ? program : directory["missing"],
                ["-c", reportsRisesAndDies, line, directory["trigger"]]),
            new ValveAddress.File(directory["trigger"]));

        await pacer.StartAsync(this);

        Assert.Equal((FaultMessages.PacerDied(137), true), await _lost.Task);
        Assert.StartsWith("10", File.ReadAllText(line));
        Assert.StartsWith("10", File.ReadAllText(directory["trigger"]));
    }

    [Fact]
    public void Nothing_else_in_the_pipe_is_read_as_a_report_or_hides_one() => SeededRandom.CheckProperty(200, random =>
    {
        var (pipe, received) = (new MemoryStream(), new List<PacerReport>());
        var sent =
            Enumerable.Range(0, 5).Select(time => new PacerReport(PacerReportKind.Rise, default, time, 9)).ToList();
        foreach (var report in sent)
        {
            pipe.Write(BoardBytes.CreateNoise(random.Next(100), random.Next()));
            pipe.SendMessage(report);
            pipe.Write("Unhandled exception while waiting for edge events: interrupted system call\n"u8);
        }

        for (pipe.Position = 0; pipe.TryReceiveMessage(out PacerReport report);)
        {
            received.Add(report);
        }

        Assert.Equal(sent, received);
    });

    void IPacerSink.OnReport(PacerReport report)
    {
    }

    void IPacerSink.OnPacerLost(Message reason, bool isLineLow) => _lost.TrySetResult((reason, isLineLow));
}
