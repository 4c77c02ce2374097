using Prometheus;
using RigGateway.Device.Sensors;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Health;

/// <summary>The retained messages and the latest beat as Prometheus metrics. An unknown value has no sample.</summary>
internal sealed class Metrics(RigBus bus, RecentHistory history)
{
    public const string ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;

    /// <summary>Each scrape has a new registry, so that a warning or a value that has ended leaves no series.</summary>
    public CollectorRegistry CreateSnapshot()
    {
        var (info, health, pacing, twin) = (bus.GetLatest<InfoMessage>()!, bus.GetLatest<HealthMessage>()!,
            bus.GetLatest<PacingMessage>()!, bus.GetLatest<TwinMessage>());
        var (lateness, beat, sensors) = (health.EdgeLatenessUs, history.GetCurrentBeat(), bus.GetSensors().ToArray());
        var running = pacing.State == PacingState.Running ? pacing : null;
        var registry = Prometheus.Metrics.NewCustomRegistry();
        var factory = Prometheus.Metrics.WithCustomRegistry(registry);

        factory.CreateGauge(
                "rig_info", "The rig's identity; simulated data is marked here.", "id", "version", "source",
                "simulated")
            .WithLabels(info.Id, info.Version, info.Source.ToKebabCase(), info.Simulated ? "true" : "false").Set(1);
        AddValue("uptime_seconds", "Time since the gateway started", health.T);
        AddSeries("pacing_state", "1 for the pump's present state", "state", Enum.GetValues<PacingState>()
            .Select(state => (state.ToKebabCase(), (double?)(state == pacing.State ? 1 : 0))));
        AddValue("pacing_bpm", "The paced rate", running?.Bpm);
        AddValue("pacing_duty_ratio", "The paced fraction of a beat in systole", running?.Duty);
        AddValue("pacer_realtime", "1 if the pacer has real-time priority", health.Realtime ? 1 : 0);
        AddValue("edges_total", "Edges of the valve", lateness.Edges);
        AddSeries("edge_lateness_seconds", "Lateness of the last 2000 edges", "statistic",
            [("p50", lateness.P50 / 1e6), ("p99", lateness.P99 / 1e6), ("max", lateness.Max / 1e6)]);
        AddSensors("sensor_ok", "1 while samples are flowing", sensor => sensor.State == SensorState.Ok ? 1 : 0);
        AddSensors("sensor_rate_hertz", "The measured sample rate", sensor => sensor.RateHz);
        AddSensors("sensor_rejected_total", "Packets or lines that could not be read", sensor => sensor.Rejected);
        AddValue("beat_bpm", "The latest beat's rate", beat?.Bpm);
        AddSeries("beat_pressure_mmhg", "The latest beat's pressures", "kind",
            [("systolic", beat?.SystolicMmHg), ("diastolic", beat?.DiastolicMmHg), ("mean", beat?.MeanMmHg)]);
        AddValue("beat_flow_litres_per_minute", "The latest beat's mean flow", beat?.FlowLMin);
        AddValue("twin_resistance", "The twin's R in mmHg s/mL, derived", twin?.R);
        AddValue("twin_compliance", "The twin's C in mL/mmHg, derived", twin?.C);
        AddValue("twin_residual_mmhg", "The twin's RMS residual, derived", twin?.RmsMmHg);
        AddSeries("dropped_total", "What each bounded queue has dropped", "what",
            health.Drops.Select(drop => (drop.Key, (double?)drop.Value)));
        AddSeries("warning", "1 for each present warning", "code",
            health.Warnings.Select(warning => (warning.Code, (double?)1)));
        AddValue("free_disk_bytes", "Free space in the data directory", health.FreeDiskMb * 1e6);
        AddValue("cpu_temperature_celsius", "The processor's temperature", health.CpuTemperatureC);
        AddValue("resident_memory_bytes", "The gateway process's resident memory", Environment.WorkingSet);
        return registry;

        void AddSensors(string name, string help, Func<SensorMessage, double?> getValue) =>
            AddSeries(name, help, "sensor", sensors.Select(sensor => (sensor.Channel, getValue(sensor))));

        void AddSeries(string name, string help, string label, IEnumerable<(string Label, double? Value)> samples)
        {
            foreach (var sample in samples)
            {
                AddValue(name, help, sample.Value, [label], [sample.Label]);
            }
        }

        void AddValue(string name, string help, double? value, string[]? labels = null, string[]? labelValues = null)
        {
            if (value is { } total && name.EndsWith("_total", StringComparison.Ordinal))
            {
                factory.CreateCounter($"rig_{name}", $"{help}.", labels ?? []).WithLabels(labelValues ?? [])
                    .IncTo(total);
            }
            else if (value is { } known)
            {
                factory.CreateGauge($"rig_{name}", $"{help}.", labels ?? []).WithLabels(labelValues ?? []).Set(known);
            }
        }
    }
}
