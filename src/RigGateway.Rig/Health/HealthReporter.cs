using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Rig.Live;
using RigGateway.Rig.Pacing;

namespace RigGateway.Rig.Health;

/// <summary>Publishes <c>health</c> every second.</summary>
internal sealed class HealthReporter(
    HealthRegistry health, Pump pump, PacerMonitor pacer, MachineStatus machine, RigSetup setup, RigBus bus) : IRigTask
{
    private const long LowDiskMb = 200;

    private double _nextReportTime;
    private long _skippedCount;
    private Lateness _lateness = new(0, null, null, null);

    public void OnTick(double now)
    {
        if (now < _nextReportTime)
        {
            return;
        }

        // Real-time priority is unknown until the pacer's first report.
        _nextReportTime = now + (pump.HasPacer ? 1 : 0.1);
        if (pacer.Latest.SkippedCount > _skippedCount)
        {
            health.CountDropped("beats", pacer.Latest.SkippedCount - _skippedCount);
        }

        _skippedCount = pacer.Latest.SkippedCount;
        if (pacer.Lateness is var statistics && statistics.EdgeCount != _lateness.Edges)
        {
            _lateness = new Lateness(
                statistics.EdgeCount, statistics.GetPercentile(0.5), statistics.GetPercentile(0.99),
                statistics.GetPercentile(1));
        }

        bus.Publish(
            new HealthMessage(
                SampleBatch.RoundTime(now), _lateness, pacer.Latest.Flags.HasFlag(PacerFlags.RealTime), health.Drops,
                machine.FreeDiskMb, machine.CpuTemperatureC,
                [
                    .. pump.GetWarnings(now).Concat(GetRigWarnings()).Concat(health.Warnings)
                        .OrderByDescending(warning => warning.Level),
                ]));
    }

    private IEnumerable<Warning> GetRigWarnings()
    {
        List<string> lost = pump.Rhythm is null
            ? []
            : [.. bus.GetSensors().Where(sensor => sensor.State is not (SensorState.Ok or SensorState.TooSlow))
                .Select(sensor => sensor.Channel)];
        if (lost.FindAll(Channel.IsExtra) is [_, ..] extraChannels)
        {
            yield return new Warning("channel-lost", WarningLevel.Warning, HealthMessages.ChannelLost(extraChannels));
        }

        if (lost.Contains(Channel.Flow))
        {
            yield return new Warning("flow-lost", WarningLevel.Warning, HealthMessages.FlowLost);
        }

        if (setup is { Source: RigSource.Rig, CanPace: true } && pump.HasPacer
            && !pacer.Latest.Flags.HasFlag(PacerFlags.RealTime))
        {
            yield return new Warning("no-realtime", WarningLevel.Notice, HealthMessages.NoRealtime);
        }

        if (machine.FreeDiskMb < LowDiskMb)
        {
            yield return new Warning("low-disk", WarningLevel.Warning, HealthMessages.LowDisk(LowDiskMb));
        }
    }
}
