using System.Text;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Live;

/// <summary>
/// The whole live pipeline and the pacer's rules in one thread, on a fake clock. It is the demo rig by default.
/// </summary>
internal sealed class FastRig : IPacer, IRigListener, IDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(20);

    private readonly TemporaryDirectory _scratch = new();
    private readonly FakeTimeProvider _time = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly Queue<PacerReport> _reports = [];
    private readonly Pacer _pacer;

    public FastRig(Func<RigSettings, RigSettings>? change = null, Func<RigSettings, SampleSource>? source = null)
    {
        var settings = new RigSettings { DataDirectory = _scratch.Root };
        Settings = settings = change?.Invoke(settings) ?? settings;
        var samples = source?.Invoke(settings) ?? SampleSource.CreateDemo(settings, ValveAddress.None);
        var machine = new MachineStatus { Urls = ["http://127.0.0.1:8080/"] };
        Pipeline = new Pipeline(settings, samples, this, machine, new HealthRegistry(), new RigClock(_time), _time);
        Pipeline.Bus.Subscribe(this);
        _pacer = new Pacer(
            ValveAddress.None.OpenLine(), PacerLimits.FromSafetyLimits(settings.Limits), _time,
            report => _reports.Enqueue(report));
        Pipeline.OnTick();
    }

    public Pipeline Pipeline { get; }

    public RigSettings Settings { get; }

    /// <summary>Everything published since the start, or since it was cleared.</summary>
    public List<RigMessage> Published { get; } = [];

    /// <summary>How long the pacer's reports are delayed, as on a busy machine.</summary>
    public double ReportDelaySeconds { get; set; }

    public double Now => Pipeline.Clock.Now;

    public T GetLast<T>() => Published.OfType<T>().Last();

    /// <param name="onTick">Receives the time before each tick of the live loop.</param>
    public FastRig AdvanceTime(double seconds, Action<double>? onTick = null)
    {
        for (var tick = 0; tick < Math.Round(seconds / TickInterval.TotalSeconds); tick++)
        {
            var end = _time.GetUtcNow() + TickInterval;
            _pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Heartbeat));
            while (_pacer.NextEdgeNs - RigClock.GetNanoseconds(_time) is { } waitNs
                && TimeSpan.FromTicks(waitNs / 100 + 1) is var wait && _time.GetUtcNow() + wait < end)
            {
                _time.Advance(wait > TimeSpan.Zero ? wait : TimeSpan.Zero);
                _pacer.OnTick();
            }

            _time.SetUtcNow(end);
            _pacer.OnTick();
            DeliverReports();
            onTick?.Invoke(Now);
            Pipeline.OnTick();
        }

        return this;
    }

    /// <summary>Sends a command, and returns its error, or null if it was executed.</summary>
    public Message? SendCommand(string command, string json = "", Role role = Role.Instructor)
    {
        Pipeline.Dispatcher.SubmitCommandAsync(
            new CommandRequest(command, Encoding.UTF8.GetBytes(json.Replace('\'', '"')), role));
        Pipeline.Queue.RunPending();
        return GetLast<ReplyMessage>().Error;
    }

    /// <summary>Sends a command that must be executed. Single quotes stand for double ones.</summary>
    public FastRig ExecuteCommand(string command, string json = "") =>
        SendCommand(command, json) is { } error ? throw new InvalidOperationException(error.ToString()) : this;

    void IPacer.SendCommand(PacerCommand command)
    {
        _pacer.ExecuteCommand(command);
        DeliverReports();
    }

    void IRigListener.OnMessage(RigMessage message) => Published.Add(message);

    public void Dispose()
    {
        Pipeline.Dispose();
        _scratch.Dispose();
    }

    private void DeliverReports()
    {
        while (_reports.TryPeek(out var next) && Pipeline.Clock.ToSeconds(next.TimeNs) + ReportDelaySeconds <= Now)
        {
            Pipeline.Pacer.OnReport(_reports.Dequeue());
        }
    }
}
