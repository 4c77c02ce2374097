using MathNet.Numerics.Statistics;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>The usable beats of an arterial recording, joined foot to foot, and repeated if they are too few.</summary>
internal sealed class RecordedWave : IArterialWave
{
    // A cuff feels pulses of up to about 5 mmHg, and an artery's are above 10.
    private const double MinArterialPulseMmHg = 8;
    private const double MinArterialFraction = 0.3;

    private readonly Signal _pressure;
    private readonly List<double> _starts = [0];

    /// <param name="beats">At least one. Those that come after a usual deflation has ended are excluded.</param>
    public RecordedWave(Signal pressure, IEnumerable<Beat> beats)
    {
        _pressure = pressure;
        foreach (var beat in beats.TakeWhile(_ => _starts[^1] < VirtualCuff.DefaultSeconds))
        {
            Beats.Add(beat);
            _starts.Add(_starts[^1] + beat.Period);
        }

        Reference = GetMedianPressure(Beats);
    }

    public List<Beat> Beats { get; } = [];

    public BloodPressure Reference { get; }

    public static List<Beat> DetectUsableBeats(Signal pressure) =>
        [.. BeatDetector.DetectBeats(pressure).Where(beat => beat.Usable)];

    public static BloodPressure GetMedianPressure(IReadOnlyList<Beat> beats) => new(
        beats.Select(beat => beat.SystolicMmHg).Median(),
        beats.Select(beat => beat.DiastolicMmHg).Median(),
        beats.Select(beat => beat.MeanMmHg).Median());

    /// <summary>
    /// Distinguishes an artery from a cuff: much of it is large beats that end where they began, as a pump's strokes do
    /// not.
    /// </summary>
    public static bool IsArterial(Signal pressure, IReadOnlyList<Beat> beats) => beats
        .Where(beat => beat.PulseMmHg >= MinArterialPulseMmHg
            && !(Math.Abs(pressure.GetValueAt(beat.End) - pressure.GetValueAt(beat.Onset)) > beat.PulseMmHg / 4))
        .Sum(beat => beat.Period) > MinArterialFraction * pressure.Duration;

    public double GetPressureAt(double seconds)
    {
        var offset = seconds % _starts[^1];
        var index = _starts.BinarySearch(offset) is var found && found < 0 ? ~found - 1 : found;
        var time = Beats[index].Onset + offset - _starts[index];
        return _pressure.GetValueAt(Math.Clamp(time, _pressure.Start, _pressure.GetTime(_pressure.Count - 1)));
    }
}
