using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Demo;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;
using RigGateway.Rig.Pacing;
using RigGateway.Rig.Protocols;
using RigGateway.Rig.Recordings;
using RigGateway.Rig.Replay;
using RigGateway.Rig.Sensors;
using RigGateway.Rig.Twin;

namespace RigGateway.Rig;

/// <summary>The rig's components and their execution order. One thread runs them, so none needs a lock.</summary>
internal sealed class Pipeline : IDisposable
{
    private readonly IRigTask[] _tasks;

    public Pipeline(
        RigSettings settings, SampleSource source, IPacer pacer, MachineStatus machine, HealthRegistry health,
        RigClock clock, TimeProvider time, ILoggerFactory? loggers = null)
    {
        loggers ??= NullLoggerFactory.Instance;
        var (setup, limits, epoch) = (source.Setup, settings.Limits, new Epoch(clock, time));
        (Bus, Health, Clock) = (new RigBus(setup.Simulated, epoch), health, clock);
        var (hardware, channels) = (setup.Hardware, new ActiveChannels(setup.Hardware));
        Pump = new Pump(limits, pacer, hardware.Pressure.Range.Min);
        Pacer = new PacerMonitor(Pump, Queue, Bus, clock);
        var control = new PumpControl(Pump, limits, setup, Bus, clock);
        Calibrator = new Calibrator(settings, setup, channels, Pump, Bus, health, time);
        SampleProcessor = new SampleProcessor(setup, channels, Calibrator, Pump, Bus);
        BoardInputs = new BoardInputs(hardware, channels, Queue, SampleProcessor, Bus, health);
        Recordings = new RecordingStore(settings.DataDirectory);
        Recordings.RecoverRecordings();
        Recorder = new Recorder(Recordings, Bus, health, time, loggers.CreateLogger<Recorder>());
        Protocols = new ProtocolLibrary(settings.DataDirectory, limits);
        var twin = new TwinRunner(settings, setup, Bus);
        var beats = new BeatPublisher(hardware, channels, control, twin, Bus);
        var protocol = new ProtocolRunner(Protocols, control, Pump, Recorder, limits, health, Bus);
        var reflex = new ReflexDriver(control, Pump, limits, Bus);
        var pressure = new PressureDriver(control, Pump, health);
        var trigger = new TriggerControl(pacer, Pump, Pacer, setup);
        var info = new InfoPublisher(settings, setup, channels, machine, Bus, epoch);
        var summarizer = new SummaryPublisher(Bus);
        DemoRig[] demo = setup.Source == RigSource.Demo
            ? [new(BoardInputs, channels, control, Pump, Pacer, info, Recorder, Bus)]
            : [];
        IRigTask[] sources = source switch
        {
            { Signals: { } signals } => [new SignalPlayer(signals, setup, SampleProcessor, Bus)],
            { Capture: { } capture } => [new CapturePlayer(capture, hardware, BoardInputs), BoardInputs],
            _ => [.. demo, BoardInputs],
        };

        // Each tick reads the samples, applies the safety rules, and only then publishes or paces.
        _tasks =
        [
            .. sources, info, Calibrator, control, SampleProcessor, Recorder, twin, protocol, reflex, pressure, trigger,
            new HealthReporter(health, Pump, Pacer, machine, setup, Bus), summarizer,
        ];

        // The twin must have a beat's samples before that beat is found.
        Bus.Subscribe(
        [
            .. demo, control, History, Recorder, twin, beats, protocol, reflex, pressure, summarizer,
            new FlowPlausibilityMonitor(health),
        ]);
        ICommandHandler[] handlers = [.. demo, Calibrator, control, Recorder, twin, protocol, reflex, trigger];
        Dispatcher = new CommandDispatcher(
            handlers, settings, Queue, Bus, clock, health, time, loggers.CreateLogger<CommandDispatcher>());
    }

    public RigBus Bus { get; }

    public HealthRegistry Health { get; }

    public RigClock Clock { get; }

    public LiveQueue Queue { get; } = new();

    public CommandDispatcher Dispatcher { get; }

    public Pump Pump { get; }

    public PacerMonitor Pacer { get; }

    public BoardInputs BoardInputs { get; }

    public Calibrator Calibrator { get; }

    public SampleProcessor SampleProcessor { get; }

    public RecentHistory History { get; } = new();

    public RecordingStore Recordings { get; }

    public Recorder Recorder { get; }

    public ProtocolLibrary Protocols { get; }

    /// <summary>The practice is not the rig's, but pages learn of its changes from the same topic.</summary>
    public Revision PracticeRevision { get; } = new();

    /// <summary>When the last tick ended. Any thread may read it.</summary>
    public double LastTickTime { get; private set; }

    /// <summary>Runs the pending work, and publishes its samples without waiting for a tick.</summary>
    public void ProcessInputs()
    {
        Queue.RunPending();
        SampleProcessor.PublishSamples();
    }

    public void OnTick()
    {
        foreach (var task in _tasks)
        {
            // A command waits for one task at most, and work that one task posts runs before the next.
            Queue.RunPending();
            task.OnTick(Clock.Now);
        }

        Bus.Publish(
            new RevisionsMessage(Recordings.Revision.Number, Protocols.Revision.Number, PracticeRevision.Number));
        LastTickTime = Clock.Now;
    }

    /// <summary>Flushes unsaved data. Call it once the live thread has stopped.</summary>
    public void Dispose()
    {
        Recorder.Dispose();
        Calibrator.Dispose();
        Queue.Dispose();
    }
}
