using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

public sealed class PacerWatchdogTests
{
    private readonly PacerWatchdog _watchdog = new(new SafetyLimits(), startTime: 0);

    [Fact]
    public void A_silent_pacer_has_hung_in_time_to_be_answered_within_two_seconds()
    {
        _watchdog.RecordReport(PacerReportKind.Heartbeat, 10);

        Assert.False(_watchdog.HasHung(11));
        Assert.True(_watchdog.HasHung(11.7));
    }

    [Fact]
    public void A_pacer_that_talks_but_leaves_the_line_high_has_hung()
    {
        _watchdog.RecordReport(PacerReportKind.Rise, 10);
        _watchdog.RecordReport(PacerReportKind.Heartbeat, 11.5);

        Assert.False(_watchdog.HasHung(11.55));
        Assert.True(_watchdog.HasHung(11.8));
    }
}
