using RigGateway.Files.Signals;
using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Cuff;

/// <summary>
/// The rig's latest beats. A wave that repeats them has one rhythm, which the length of a deflation may not.
/// </summary>
internal static class RigWave
{
    private const double Seconds = 10;
    private const double StaleSeconds = 4;
    private const int MinBeatCount = 3;
    private const double ToleranceMmHg = 8;
    private const double PeriodTolerance = 0.15;

    /// <param name="until">Where the beats end on the rig's clock, or null for now.</param>
    public static (RecordedWave Wave, double Until) FromHistory(RecentHistory history, double? until)
    {
        var end = until ?? (history.GetSamples(Channel.Pressure, StaleSeconds).T is [.., var now]
            ? now
            : throw new ValidationException("no-pressure", CuffMessages.RigNoPressure));
        var (times, values) = history.GetSamples(Channel.Pressure, end - Seconds, end);
        if (times is not [var first, .., var last] || first == last)
        {
            throw new ValidationException("beats-gone", CuffMessages.BeatsGone);
        }

        var pressure = TimeAxis.ResampleUniformly(CuffMessages.RigPressure, times, values).Signal;
        var beats = RecordedWave.DetectUsableBeats(pressure);
        return beats.Count >= MinBeatCount && beats[^1].End > end - StaleSeconds
            ? (new RecordedWave(pressure, GetLatestSteadyBeats(beats)), end)
            : throw new ValidationException("no-pulse", CuffMessages.RigNoPulse);
    }

    private static IEnumerable<Beat> GetLatestSteadyBeats(List<Beat> beats)
    {
        var changed = beats.FindLastIndex(beat =>
            Math.Abs(beat.SystolicMmHg - beats[^1].SystolicMmHg) > ToleranceMmHg
            || Math.Abs(beat.Period / beats[^1].Period - 1) > PeriodTolerance);
        return beats.Skip(Math.Min(changed + 1, beats.Count - MinBeatCount));
    }
}
