using Microsoft.Extensions.Logging;
using RigGateway.Files.Recordings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Recordings;

/// <summary>
/// Starts, marks and stops recordings, on the live thread. It never blocks on the disk. A recording may start in the
/// same tick in which another was stopped.
/// </summary>
internal sealed class Recorder(
    RecordingStore store, RigBus bus, HealthRegistry health, TimeProvider time, ILogger logger)
    : IRigListener, IRigTask, ICommandHandler, IDisposable
{
    private const string WarningCode = "recording";

    // Each recording that is still being saved holds a thread.
    private const int MaxUnsavedRecordings = 16;

    private static readonly TimeSpan SaveTimeout = TimeSpan.FromSeconds(5);

    // The last edge and samples, so that a recording knows the valve's phase and the flow at its very start.
    private readonly Dictionary<string, RigMessage> _latest = [];

    // An immutable snapshot, so that any thread may read it.
    private volatile ActiveRecording[] _recordings = [];
    private ActiveRecording? _newest;

    // Rounded as the samples' times are, so that a sample at the published start is in the recording.
    private double _now;

    public IReadOnlyList<string> CommandNames { get; } = ["record", "record-stop", "mark"];

    /// <summary>Whether <c>mark</c> and <c>record-stop</c> would be accepted, and <c>record</c> rejected.</summary>
    public bool IsRecording => _newest is { HasEnded: false };

    public string? RunningId => IsRecording ? Running.Id : null;

    private ActiveRecording Running => IsRecording
        ? _newest!
        : throw new ValidationException("not-recording", RecordingMessages.NotRecording);

    public void HandleCommand(string name, InputValues fields, double now)
    {
        switch (name)
        {
            case "record":
                var title = fields["name"]?.GetString(Labels.MaxNameLength);
                var seconds = fields["seconds"]?.GetNumber(ApiLimits.CmdRecord.Seconds.Range);
                var samples = fields["samples"]?.GetInt32(1, ApiLimits.CmdRecord.Samples.Max);
                fields.ThrowIfUnknownFields();
                Start(title, now, seconds, samples);
                break;
            case "mark":
                var text = fields["text"]?.GetString(Labels.MaxMarkLength);
                fields.ThrowIfUnknownFields();
                AddMark(text, now);
                break;
            default:
                fields.ThrowIfUnknownFields();
                Stop(now);
                break;
        }
    }

    public void AddMark(Message? text, double now) =>
        Running.AddMark(Labels.NormalizeMessage(text), _now = SampleBatch.RoundTime(now));

    public void Stop(double now) => Running.EndAt(_now = SampleBatch.RoundTime(now));

    public void OnMessage(RigMessage message)
    {
        if (message is SamplesMessage or ValveMessage)
        {
            _latest[message.Topic] = message;
        }

        foreach (var recording in _recordings)
        {
            recording.OnMessage(message, _now);
        }
    }

    public void OnTick(double now)
    {
        _now = SampleBatch.RoundTime(now);
        foreach (var recording in _recordings)
        {
            var isSaved = recording.Saved.IsCompleted;
            recording.OnTick(_now);
            if (recording is { Problem: { } problem, IsProblemReported: false })
            {
                recording.IsProblemReported = true;
                health.SetWarning(WarningCode, HealthMessages.RecordingEnded(recording.Name, problem));
            }

            _recordings = isSaved ? [.. _recordings.Except([recording])] : _recordings;
        }

        if (_newest?.Problem == RecordingMessages.DiskWasFull)
        {
            health.ClearWarning(WarningCode);
        }

        bus.Publish(_newest?.GetStatus(_now) ?? RecordingMessage.None);
    }

    /// <summary>
    /// Waits, on any thread, until every started recording has its file and every stopped one is complete on the disk.
    /// </summary>
    public async Task WaitUntilSavedAsync() =>
        await Task.WhenAll(_recordings.Select(recording => recording.HasEnded ? recording.Saved : recording.Created))
        .WaitAsync(SaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Ends the recording with the gateway. Call it once the live thread has stopped.</summary>
    public void Dispose()
    {
        Array.ForEach(_recordings, recording => recording.Close(_now));
        WaitUntilSavedAsync().Wait();
    }

    /// <param name="seconds">The length at which it ends automatically.</param>
    /// <param name="samples">The same, in pressure samples.</param>
    public void Start(Message? name, double now, double? seconds = null, int? samples = null)
    {
        _now = SampleBatch.RoundTime(now);
        if (seconds is not null && samples is not null)
        {
            throw new ValidationException("two-lengths", RecordingMessages.TwoLengths);
        }

        if (IsRecording)
        {
            throw new ValidationException("recording", RecordingMessages.AlreadyRecording(Running.Name));
        }

        if (_recordings.Length >= MaxUnsavedRecordings)
        {
            throw new ValidationException("disk-busy", RecordingMessages.DiskBusy);
        }

        var (started, info) = (time.GetUtcNow().UtcDateTime, bus.GetLatest<InfoMessage>()!);
        var (id, number) = store.AllocateId(started);
        var storedName = Labels.NormalizeMessage(name) ?? RecordingMessages.DefaultName(number);
        var summary = new RecordingSummary(id, storedName.ToString(), RecordingState.Recording)
        {
            StartedUtc = started,
            Seconds = 0,
            Simulated = info.Simulated,
            FlowPosition = info.FlowPosition,
            HasValve = info.CanPace,
        };
        _newest = new(summary, new RecordingWriter(store, summary, _now, logger), health, _now, seconds, samples);
        _recordings = [.. _recordings, _newest];
        health.ClearWarning(WarningCode);
        foreach (var message in bus.Retained.OrderBy(retained => retained.Topic, StringComparer.Ordinal)
            .Concat(_latest.Values))
        {
            _newest.OnMessage(message, _now);
        }

        if (bus.GetLatest<TwinMessage>()?.RestingFloorMmHg is { } floorMmHg)
        {
            _newest.AddRestingFloor(floorMmHg);
        }
    }
}
