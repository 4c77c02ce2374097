using System.Text.Json.Nodes;
using RigGateway.Device.Sensors;
using RigGateway.Files.Recordings;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Recordings;

internal sealed class ActiveRecording(
    RecordingSummary summary, RecordingWriter writer, HealthRegistry health, double start, double? seconds,
    int? samples)
{
    // With the samples' own delay and the disk's, a kill then loses well under a second.
    private const double BatchSeconds = 0.25;

    // Samples arrive a little after their time, so a recording continues to collect beyond its end for those that
    // belong to it.
    private const double MaxSampleDelaySeconds = 1;

    private readonly double _start = start;
    private readonly double? _plannedSeconds = seconds;
    private readonly Dictionary<string, double> _latestSampleTimes = [];
    private readonly Dictionary<string, (SensorState, IReadOnlyList<int>?)> _sensors = [];
    private ProtocolMessage? _protocol;
    private RecordingBatch _batch = new();
    private double _end = start + (seconds ?? RecordingSchema.MaxSeconds);
    private double _lastFlushTime = start;
    private int _pressureCount;
    private int _markCount;
    private bool _isClosed;
    private Message? _problem;

    public string Id => summary.Id;

    public Message Name => summary.DisplayName;

    /// <summary>Whether its end has passed, though it may not be saved yet.</summary>
    public bool HasEnded { get; private set; }

    public Message? Problem => writer.Problem ?? _problem;

    /// <summary>Whether its problem has been reported, so that a later recording can clear it permanently.</summary>
    public bool IsProblemReported { get; set; }

    public Task Created => writer.Created;

    public Task Saved => writer.Finished;

    /// <summary>
    /// It is active until it is complete on the disk, so that a client waiting for its end can read it at once.
    /// </summary>
    public RecordingMessage GetStatus(double now) => new(
        Problem is null && !Saved.IsCompleted, summary.Id, Name, _start,
        HasEnded ? Math.Round(_end - _start, 3) : Math.Floor(now - _start), _plannedSeconds, _markCount, Problem);

    public void AddMark(Message? text, double now)
    {
        _markCount++;
        _batch.Events.Add(new RigEvent(now - _start, RigEvent.Mark, text ?? EventMessages.DefaultMark(_markCount)));
    }

    /// <summary>Stores the floor that a rest before the start showed, which the samples cannot.</summary>
    public void AddRestingFloor(double floorMmHg) => _batch.Events.Add(new RigEvent(
        0, RecordingFile.RestEventKind, EventMessages.RestingFloor(floorMmHg),
        new JsonObject { ["floor_mmhg"] = floorMmHg }.ToJsonString()));

    public void EndAt(double endTime, Message? problem = null) =>
        (_end, HasEnded, _problem) = (Math.Min(_end, endTime), true, _problem ?? problem);

    public void OnMessage(RigMessage message, double now)
    {
        if (!_isClosed && FilterMessage(message, now) is { } selected)
        {
            _batch.Messages.Add((Math.Min(now, _end) - _start, selected));
        }
    }

    public void OnTick(double now)
    {
        if (_isClosed)
        {
            return;
        }

        if (now >= _end)
        {
            var isAtLimit = !HasEnded && _plannedSeconds is null;
            EndAt(now, isAtLimit ? RecordingMessages.LengthLimit(RecordingSchema.MaxSeconds / 3600)
                : null);
        }

        var isComplete =
            HasEnded && _latestSampleTimes.Values.All(time => time >= _end || time < _end - MaxSampleDelaySeconds);
        if (isComplete || now >= _end + MaxSampleDelaySeconds || writer.Problem is not null)
        {
            Close(now);
        }
        else if (now - _lastFlushTime >= BatchSeconds)
        {
            _batch.Seconds = Math.Min(now, _end) - _start;
            if (writer.TryAdd(_batch))
            {
                (_batch, _lastFlushTime) = (new RecordingBatch(), now);
            }
            else
            {
                health.CountDropped("recorder_messages", _batch.Messages.Count);
                _batch = new RecordingBatch();
                EndAt(_lastFlushTime, RecordingMessages.DiskTooSlow(RecordingWriter.Capacity * BatchSeconds));
                Close(now);
            }
        }
    }

    public void Close(double now)
    {
        if (!_isClosed)
        {
            EndAt(now);
            (_isClosed, _batch.Seconds) = (true, _end - _start);
            writer.EndRecording(_batch, _problem);
        }
    }

    private RigMessage? FilterMessage(RigMessage message, double now)
    {
        switch (message)
        {
            case SamplesMessage { T: [.., var last] } batch when last > _start - MaxSampleDelaySeconds:
                // The other channels keep what lies just outside, so that they can be interpolated to the very ends.
                _latestSampleTimes[batch.Channel] = last;
                return batch.Channel == Channel.Pressure ? TrimToRecording(batch) : batch;
            case ValveMessage edge:
                return edge.T <= _end ? edge : null;
            case TriggerMessage pulse:
                return pulse.T >= _start && pulse.T <= _end ? pulse : null;
            case BeatMessage beat:
                return beat.T >= _start && beat.T < _end ? beat : null;
            case InfoMessage info when info.FlowPosition != summary.FlowPosition:
                EndAt(now, RecordingMessages.ProbeMoved);
                Close(now);
                return null;
            case SensorMessage sensor:
                var changed = !_sensors.TryGetValue(sensor.Channel, out var previous)
                    || previous != (sensor.State, sensor.BoardStatus);
                _sensors[sensor.Channel] = (sensor.State, sensor.BoardStatus);
                return changed && now <= _end ? sensor : null;
            case ProtocolMessage protocol:
                // It is sent at every beat, but only a new step is recorded.
                var step = protocol with { Seconds = 0, NextBeatSeconds = null };
                var isChanged = _protocol != step && (_protocol is not null || protocol.State == ProtocolState.Running);
                _protocol = isChanged ? step : _protocol;
                return isChanged && now <= _end ? protocol : null;
            default:
                var isEvent = message is (ReplyMessage { Ok: true } or { Retained: true })
                    and not (HealthMessage or RecordingMessage or SummaryMessage or RevisionsMessage);
                return isEvent && now <= _end ? message : null;
        }
    }

    private SamplesMessage TrimToRecording(SamplesMessage batch)
    {
        var first = batch.T.Count(time => time < _start);
        var count = Math.Clamp(batch.T.Count(time => time < _end) - first, 0, samples - _pressureCount ?? int.MaxValue);
        _pressureCount += count;
        if (count > 0 && _pressureCount == samples)
        {
            EndAt(Math.BitIncrement(batch.T[first + count - 1]));
        }

        return count == batch.T.Length
            ? batch
            : batch with { T = batch.T[first..][..count], V = batch.V[first..][..count] };
    }
}
