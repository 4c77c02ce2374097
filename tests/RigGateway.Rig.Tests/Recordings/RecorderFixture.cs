using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Recordings;

namespace RigGateway.Rig.Tests.Recordings;

/// <summary>
/// A real recorder and directory, on a bus whose signals are known lines and whose time passes only when a test
/// advances it. Pressure comes at 100 Hz and flow at 10 Hz, both 50 ms late, and the valve beats once a second.
/// </summary>
internal sealed class RecorderFixture : IDisposable
{
    private const int LateTicks = 5;

    private int _tick = 1000;

    public RecorderFixture()
    {
        Store = new RecordingStore(DataDirectory.Root);
        Recorder = new Recorder(Store, Bus, Health, Clock, NullLogger.Instance);
        Bus.Subscribe(Recorder, History);
        Bus.Publish(
            new InfoMessage(
                1, "rig1", "0.1.0", RigSource.Demo, default, FlowPosition.Outflow, true, false, [],
                new SafetyLimits()));
        Bus.Publish(new CalibrationMessage(-2, 1.01, "two-point", null, null));
        AdvanceTime(1);
    }

    public TemporaryDirectory DataDirectory { get; } = new();

    public RigBus Bus { get; } = new(simulated: true);

    public HealthRegistry Health { get; } = new();

    public RecentHistory History { get; } = new();

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 3, 4, 10, 20, 30, TimeSpan.Zero));

    public RecordingStore Store { get; }

    public Recorder Recorder { get; }

    /// <summary>The channels whose boards have fallen silent.</summary>
    public HashSet<string> Silent { get; } = [];

    /// <summary>The gateway's time. It is 11 s when a test begins.</summary>
    public double Now => _tick / 100.0;

    public RecordingMessage Status => Bus.GetLatest<RecordingMessage>()!;

    /// <param name="time">Seconds since the test began.</param>
    public static double GetPressure(double time) => 80 + time;

    public static double GetFlow(double time) => 50 + 2 * time;

    public void SendCommand(string command, string json = "", double laterBy = 0)
    {
        Recorder.HandleCommand(
            command, CommandPayload.Parse(command, Encoding.UTF8.GetBytes(json)).Fields, Now + laterBy);
        Bus.Publish(new ReplyMessage(null, command) { Request = json });
    }

    /// <summary>Advances the clock. More than ten seconds at once can outrun the disk.</summary>
    public void AdvanceTime(double seconds)
    {
        for (var end = _tick + (int)Math.Round(seconds * 100); _tick < end; Recorder.OnTick(Now))
        {
            var tick = ++_tick - LateTicks;
            var time = tick / 100.0;
            PublishSample(Channel.Pressure, true, time, GetPressure(time - 11));
            PublishSample(Channel.Flow, tick % 10 == 3, time, GetFlow(time - 11));
            PublishSample(Channel.Model, true, time, GetPressure(time - 11) + 1);
            if (tick % 100 is 20 or 60)
            {
                Bus.Publish(new ValveMessage(time, tick % 100 == 20 ? ValvePhase.Systole : ValvePhase.Diastole, 7));
            }

            if (tick % 100 == 25)
            {
                Bus.Publish(new BeatMessage(time - 1, 60, 130, 80, 105, 5.1, null));
            }
        }
    }

    /// <summary>Waits until the recording that has ended is saved, and opens it.</summary>
    public RecordingFile OpenSavedRecording()
    {
        AdvanceTime(1.1);
        RunUntil(() => !Status.Active);
        return Store.Open(Status.Recording!);
    }

    public RecordingFile CreateRecording(string json, double seconds)
    {
        SendCommand("record", json);
        AdvanceTime(seconds);
        return OpenSavedRecording();
    }

    /// <summary>Waits for the disk, while no time passes on the rig.</summary>
    public void RunUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(() =>
    {
        Recorder.OnTick(Now);
        return condition();
    }, TimeSpan.FromSeconds(60)));

    public void Dispose()
    {
        Recorder.Dispose();
        DataDirectory.Dispose();
    }

    private void PublishSample(string channel, bool isDue, double time, double value)
    {
        if (isDue && !Silent.Contains(channel))
        {
            Bus.Publish(new SamplesMessage(channel, 0, "", [time], [value], false));
        }
    }
}
