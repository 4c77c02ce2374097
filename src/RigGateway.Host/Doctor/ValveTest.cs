using System.Collections.Concurrent;
using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;
using RigGateway.Rig.Sensors;

namespace RigGateway.Host.Doctor;

/// <summary>Paces three beats through the gateway's own pacer and under all its safety rules.</summary>
internal sealed class ValveTest(GatewaySettings settings, PortSurvey survey, RigClock clock) : IPacerSink
{
    private const int BeatCount = 3;
    private const double StartTimeoutSeconds = 10, RestSeconds = 2;

    private readonly ConcurrentQueue<Action<Pump>> _reports = [];

    private readonly List<SensorFeed> _feeds =
        [.. settings.Hardware.Boards.Select(board => new SensorFeed(settings.Hardware, board))];

    private readonly Dictionary<string, ChannelCalibration> _calibrations = ChannelCalibration.CreateAll(
        settings.Hardware, settings.DataDirectory, new HealthRegistry(), TimeProvider.System);

    private readonly List<Sample> _samples = [];
    private readonly List<double> _edges = [];
    private readonly Dictionary<SensorFeed, int> _processedReadCounts = [];

    public async Task<CheckResult> RunChecksAsync(CancellationToken cancellationToken)
    {
        if (!Rhythm.TryCreate(bpm: 60, duty: 0.4, settings.Limits, out var beat, out var error))
        {
            return CheckResult.CreateFailure(
                ValveResponseCheck.CheckName, DoctorMessages.BeatForbidden(error.Message), DoctorMessages.UsePage);
        }

        if (_calibrations.Values.FirstOrDefault(calibration => calibration.Fault is not null) is { } damaged)
        {
            return CreateFailure(damaged.Fault!.Message);
        }

        using var pacer = new PacerProcess(
            settings.Valve, settings.StopButton, settings.Limits, clock, CurrentExecutable.CreateStartInfo,
            settings.Trigger);
        var pump = new Pump(settings.Limits, pacer, settings.Hardware.Pressure.Range.Min);
        _feeds.ForEach(feed => feed.OnPortOpened(feed.Board.Name));
        await pacer.StartAsync(this).WaitAsync(cancellationToken);
        await PollUntilAsync(
            StartTimeoutSeconds,
            isDone: () => pump.GetStartError(clock.Now) is null && _samples[^1].Time - _samples[0].Time >= RestSeconds);
        if (ValveResponseCheck.CheckRestPressure(
            _samples.Where(sample => sample.Time > clock.Now - RestSeconds)) is { } failure)
        {
            return failure;
        }

        // The pacer stops when the plan is exhausted, so there is never a fourth beat.
        pump.RecordUserCommand(clock.Now);
        for (var i = 0; i < BeatCount; i++)
        {
            error ??= pump.PlanBeat(beat, clock.Now);
        }

        await PollUntilAsync(
            error is null ? StartTimeoutSeconds : 0,
            isDone: () => _edges.Count == 2 * BeatCount && _samples[^1].Time > _edges[^2] + beat.PeriodSeconds);
        return (pump.Fault?.Message ?? error?.Message) is { } stopped
            ? CreateFailure(stopped)
            : ValveResponseCheck.CheckResponse(_samples, _edges, beat.PeriodSeconds);

        async Task PollUntilAsync(double seconds, Func<bool> isDone)
        {
            for (var end = clock.Now + seconds; clock.Now < end && pump.Fault is null && !isDone();)
            {
                pacer.SendHeartbeat();
                await Task.Delay(TimeSpan.FromMilliseconds(20), cancellationToken);
                UpdatePump(pump);
            }
        }
    }

    public void OnReport(PacerReport report) => _reports.Enqueue(pump =>
    {
        pump.SetPacerFlags(report.Flags, clock.Now);
        _edges.AddRange(report.Kind == PacerReportKind.Heartbeat ? [] : [clock.ToSeconds(report.TimeNs)]);
    });

    public void OnPacerLost(Message reason, bool isLineLow) =>
        _reports.Enqueue(pump => pump.OnPacerLost(reason, isLineLow, clock.Now));

    private static CheckResult CreateFailure(Message cause) =>
        CheckResult.CreateFailure(ValveResponseCheck.CheckName, cause, DoctorMessages.RepeatTest);

    private void UpdatePump(Pump pump)
    {
        while (_reports.TryDequeue(out var apply))
        {
            apply(pump);
        }

        _feeds.ForEach(feed => UpdatePump(pump, feed));
        pump.OnTick(clock.Now);
    }

    private void UpdatePump(Pump pump, SensorFeed feed)
    {
        var reads = survey.FindRecorder(feed.Board.Name)?.Observation.Reads ?? [];
        var samples = reads.Skip(_processedReadCounts.GetValueOrDefault(feed))
            .SelectMany(read => feed.DecodeSamples(read.Time, read.Bytes));
        foreach (var (channel, (time, raw)) in samples.Where(entry => _calibrations.ContainsKey(entry.Channel.Name)))
        {
            _samples.AddRange(channel.Name == Channel.Pressure ? [new Sample(time, raw)] : []);
            _calibrations[channel.Name].AddSample(time, raw, pump);
        }

        _processedReadCounts[feed] = reads.Count;
    }
}
