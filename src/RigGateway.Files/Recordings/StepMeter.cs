using RigGateway.Models.Beats;

namespace RigGateway.Files.Recordings;

/// <summary>Computes the rows of the table of steps from the beats and the twin, as they were found live.</summary>
internal sealed class StepMeter
{
    // A beat is detected later than its valve edge, and a cue's events are not exactly simultaneous.
    private const double MaxLag = 0.25, TimeTolerance = 0.1;

    private readonly IReadOnlyList<Channel> _channels;
    private readonly List<StepSegment> _segments;
    private readonly List<double> _starts;
    private readonly List<RigEvent> _marks;
    private readonly ILookup<int, double> _systoleTimes;
    private readonly ILookup<int, RecordedBeat> _beats;
    private readonly ILookup<int, double?[]> _twin;
    private readonly ILookup<(double T, string Channel), double?> _channelMeans;

    private StepMeter(RecordingFile file)
    {
        _channels = file.ExtraChannels;
        var events = file.Events.Where(rigEvent => rigEvent.Kind is RigEvent.Mark or "pacing" or "protocol")
            .OrderBy(rigEvent => rigEvent.T).ToList();
        _marks = events.FindAll(rigEvent => rigEvent.Kind == RigEvent.Mark);
        _segments = [.. StepSegment.FindAll(events, file.Seconds, file.Summary.State == RecordingState.Recording)];
        _starts = _segments.ConvertAll(segment => segment.From);
        _systoleTimes = file.Edges.Where(edge => edge.Systole).Select(edge => edge.Time)
            .ToLookup(time => FindSegmentIndex(time + TimeTolerance));
        _beats = file.ReadCells("beats", RecordingSchema.BeatColumns)
            .Select(RecordedBeat.FromCells).OfType<RecordedBeat>().ToLookup(
                beat => FindSegmentIndex((beat.T + beat.End) / 2));
        _twin = file.ReadCells("twin", ["t", "r", "c", "mode"]).Where(cells => cells[3] is "fitted")
            .Select(cells => Array.ConvertAll(cells, cell => cell as double?)).ToLookup(
                cells => FindSegmentIndex(cells[0]));
        _channelMeans = (_channels is [] ? [] : file.ReadCells("channel_beats", ["t", "channel", "mean"]))
            .ToLookup(cells => (cells[0] as double? ?? 0, $"{cells[1]}"), cells => cells[2] as double?);
    }

    public static List<StepRow> MeasureRows(RecordingFile file) => new StepMeter(file).CreateRows();

    private int FindSegmentIndex(double? time) =>
        _starts.BinarySearch(time ?? 0) is var index && index < 0 ? ~index - 1 : index;

    private List<StepRow> CreateRows()
    {
        List<StepRow> rows = [];
        foreach (var (index, segment) in _segments.Index())
        {
            var beats = GetBeats(index);
            var isManual = segment.SettlingStart is null;
            if (isManual ? beats.Count >= Settling.MinBeatCount : segment.To - segment.From > MaxLag)
            {
                // A protocol's step is named by the mark at its start, and not by one that is made while it settles.
                var (since, until) =
                    (segment.SettlingStart ?? rows.LastOrDefault()?.To ?? 0, segment.SettlingStart ?? segment.From);
                var label = _marks.FindLast(mark => mark.T > since - TimeTolerance && mark.T < until + TimeTolerance)
                    ?.Text ?? Labels.NormalizeMessage(segment.Step.Label) ?? StepMessages.DefaultLabel(rows.Count + 1);
                rows.Add(CreateRow(index, label, isManual ? beats[0].T : segment.From, beats));
            }
        }

        return rows;
    }

    private List<RecordedBeat> GetBeats(int index)
    {
        var segment = _segments[index];
        var beats = _beats[index].Where(beat => beat.End <= segment.To + MaxLag).ToList();
        if (segment.SettlingStart is not null)
        {
            return beats;
        }

        // A manual change falls within a beat, and applies only from the next.
        beats.RemoveAll(beat => beat.T < segment.From);
        return beats[Settling.CountSettlingBeats(beats.ConvertAll(beat => beat.Mean))..];
    }

    private StepRow CreateRow(int index, Message label, double from, List<RecordedBeat> beats)
    {
        var segment = _segments[index];
        var (to, step, means) = (segment.To, segment.Step, beats.ConvertAll(beat => beat.Mean));
        var firstSystole = segment.SettlingStart is null ? from - MaxLag : from - TimeTolerance;
        var rhythm = new StepRhythm(
            [.. _systoleTimes[index].Where(time => time > firstSystole && time < to - TimeTolerance).Order()],
            beats.ConvertAll(beat => (beat.T, beat.End - beat.T)));
        var flags = rhythm.GetFlags(segment.MaxPeriod).ToList();
        var settled = !step.TimedOut && flags is [] && Settling.IsSteady(means)
            && !Settling.HasExcursion(means, rhythm.Irregularity);
        var fits = _twin[index].Where(cells => beats is [var first, ..] && cells[0] >= first.End && cells[0] <= to)
            .ToList();
        return new StepRow(
            label, from.RoundToDecimals(3), to.RoundToDecimals(3), step.Bpm, step.Duty, step.TargetMmHg, beats.Count,
            settled,
            SummarizeBeats(beat => beat.Systolic), SummarizeBeats(beat => beat.Diastolic),
            SummarizeBeats(beat => beat.Mean),
            SummarizeBeats(beat => beat.Systolic - beat.Diastolic), SummarizeFine(beats.Select(beat => beat.Flow)),
            SummarizeBeats(beat => beat.Stroke), SummarizeFine(fits.Select(cells => cells[1])),
            SummarizeFine(fits.Select(cells => cells[2])),
            _channels.ToDictionary(
                channel => channel.Name,
                channel => SummarizeFine(beats.SelectMany(beat => _channelMeans[(beat.T, channel.Name)]))))
        {
            MeasuredBpm = rhythm.MeasuredBpm?.RoundToDecimals(1),
            Flags = segment.IsCutShort ? [.. flags, StepFlag.CutShort] : flags,
            AfterWait = segment.AfterWait,
            Swept = step.Swept,
        };

        MeanAndSd SummarizeBeats(Func<RecordedBeat, double?> selector) =>
            MeanAndSd.FromValues(beats.Select(selector), StepQuantity.DefaultDecimals);

        static MeanAndSd SummarizeFine(IEnumerable<double?> values) =>
            MeanAndSd.FromValues(values, StepQuantity.FineDecimals);
    }

    private sealed record RecordedBeat(
        double T, double End, double Systolic, double Diastolic, double Mean, double? Flow, double? Stroke)
    {
        public static RecordedBeat? FromCells(object?[] cells) =>
            cells is [double time, double bpm and > 0, double systolic, double diastolic, double mean, var flow, var ml]
                ? new(time, time + 60 / bpm, systolic, diastolic, mean, flow as double?, ml as double?)
                : null;
    }
}
