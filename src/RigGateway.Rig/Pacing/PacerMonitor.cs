using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>Marshals the pacer's reports onto the live thread, and publishes <c>valve</c> and <c>trigger</c>.</summary>
internal sealed class PacerMonitor(Pump pump, LiveQueue queue, RigBus bus, RigClock clock) : IPacerSink
{
    private bool _isHigh;

    public LatenessStatistics Lateness { get; } = new();

    /// <summary>The current pacer's latest report; its counters restart with each pacer process.</summary>
    public PacerReport Latest { get; private set; }

    /// <summary>The deadline of the first edge that has not been reported; null while the pump is stopped.</summary>
    public double? NextEdge => Latest.NextEdgeNs is { } deadlineNs ? clock.ToSeconds(deadlineNs) : null;

    /// <summary>The time of the latest report. Any thread may read it.</summary>
    public double LastReportTime { get; private set; } = double.NegativeInfinity;

    public int LostPacerCount { get; private set; }

    public void OnReport(PacerReport report)
    {
        LastReportTime = clock.Now;
        queue.PostAction(() => ProcessReport(report));
        if (report.Kind != PacerReportKind.Heartbeat)
        {
            queue.WakeThread();
        }
    }

    public void OnPacerLost(Message reason, bool isLineLow)
    {
        var time = clock.Now;
        queue.PostAction(() =>
        {
            Latest = default;
            LostPacerCount++;
            pump.OnPacerLost(reason, isLineLow, time);
            if (_isHigh && isLineLow)
            {
                PublishEdge(time, high: false, lateUs: 0);
            }
        });
    }

    private void ProcessReport(PacerReport report)
    {
        Latest = report;
        pump.SetPacerFlags(report.Flags, clock.Now);
        pump.SetPlanProgress(report.BeatNumber, clock.ToSeconds(report.TimeNs));
        var (time, lateUs) = (clock.ToSeconds(report.TimeNs), report.LateNs / 1000);
        if (report.Kind is PacerReportKind.Rise or PacerReportKind.Fall)
        {
            if (lateUs is not null)
            {
                Lateness.Add(lateUs.Value);
            }

            PublishEdge(time, report.Kind == PacerReportKind.Rise, lateUs ?? 0, report.WakeNs / 1000);
        }
        else if (report is { Kind: PacerReportKind.TriggerRise, Trigger: var pulse })
        {
            bus.Publish(new TriggerMessage(Math.Round(time, 6), pulse.Phase, pulse.WidthNs / 1e6, lateUs ?? 0));
        }
    }

    private void PublishEdge(double time, bool high, long lateUs, long? wakeUs = null)
    {
        _isHigh = high;
        var phase = high ? ValvePhase.Systole : ValvePhase.Diastole;
        bus.Publish(new ValveMessage(Math.Round(time, 6), phase, lateUs, wakeUs));
    }
}
