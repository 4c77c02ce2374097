using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Windkessels;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Windkessels;

internal sealed record LabValues(
    double Bpm, double Duty, double PeakFlow, double? R, double? C, double? Zc, double? L, double Floor);

/// <summary>The lab's values that reproduce the rig, and its latest beat in whole mmHg for an overlay.</summary>
internal sealed record LabRig(string Model, LabValues Values, double[] PressureMmHg, bool Simulated)
{
    private const int PointCount = 64;

    // The twin is fitted to the last 6.5 s, so it has settled once the pressure has been steady for longer than that.
    private const double SettlingSeconds = 8;
    private const double HistorySeconds = 15;

    /// <summary>False while the pressure, or the twin's fit to it, is still changing.</summary>
    public bool Settled { get; private init; }

    /// <exception cref="ValidationException">The rig has no pulse, or the twin no elements.</exception>
    public static LabRig FromHistory(RecentHistory history, RigBus bus)
    {
        if (history.GetCurrentBeat() is not { } beat
            || history.GetSignal(Channel.Pressure, HistorySeconds) is not { } pressure
            || new BeatSequence([beat.ToBeat()]).GetMeanBeat(pressure, PointCount) is var shape
            && !shape.All(double.IsFinite))
        {
            throw new ValidationException("no-beats", SimulationMessages.RigNoPulse);
        }

        var twin = bus.GetLatest<TwinMessage>();
        if (twin is not { R: > 0, C: > 0 } || beat.StrokeMl is not (> 0 and var stroke))
        {
            throw new ValidationException("no-twin", twin?.Reason ?? SimulationMessages.TwinNotFitted);
        }

        var (times, flows) = history.GetSamples(Channel.Inflow, HistorySeconds);
        var peak = flows.Where((_, i) => times[i] >= beat.T && times[i] < beat.ToBeat().End).Append(0).Max();
        var duty = twin.Timing == "valve" && bus.GetLatest<PacingMessage>() is { } pacing ? pacing.Duty
            : peak > 0 ? Math.Round(Math.Min(1, TextbookInflow.GetDutyTimesPeak(beat.Bpm, stroke) / peak), 2)
            : SimulationInputs.Duty.Default;
        var peakFlow = Math.Round(TextbookInflow.GetDutyTimesPeak(beat.Bpm, stroke) / duty);
        return new LabRig(
            twin.Zc is null ? "wk2" : twin.L is null ? "wk3" : twin.Model,
            new LabValues(beat.Bpm, duty, peakFlow, twin.R, twin.C, twin.Zc, twin.L, twin.FloorMmHg ?? 0),
            Array.ConvertAll(shape, Math.Round), bus.Simulated)
        {
            Settled = BeatSequence.FindLatest(
                [.. history.GetBeats(HistorySeconds).Select(item => item.ToBeat())], SettlingSeconds)
                is { IsSteady: true },
        };
    }
}
