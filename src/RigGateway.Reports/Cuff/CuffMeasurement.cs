using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;
using RigGateway.Models.Signals;

namespace RigGateway.Reports.Cuff;

internal enum CuffSource
{
    CuffRecording,
    ArterialRecording,
    TestWave,
    Rig,
}

/// <summary>A cuff's pressure, real or virtual, and what was read from each deflation in it.</summary>
internal sealed record CuffMeasurement(CuffSource Source, Signal Cuff, IReadOnlyList<CuffReading> Readings)
{
    private const double MinSystolicMmHg = 20;
    private const double MaxSystolicMmHg = 400;
    private const double UnsteadyMmHg = 15;

    /// <summary>The first deflation that gave a reading, or else the longest.</summary>
    public CuffReading Main =>
        Readings.FirstOrDefault(reading => reading.Refusal is null)
        ?? Readings.MaxBy(reading => reading.To - reading.From)!;

    /// <summary>The pressure in the artery on the cuff's time axis, where it is known.</summary>
    public Signal? Arterial { get; init; }

    /// <summary>The artery's own pressures during the main deflation.</summary>
    public BloodPressure? Truth { get; init; }

    public bool Simulated { get; init; }

    /// <summary>Whether the file that a virtual cuff was put on holds simulated data itself.</summary>
    public bool ArterySimulated { get; init; }

    public IReadOnlyList<Message> Warnings { get; init; } = [];

    public static CuffMeasurement FromWave(IArterialWave wave, CuffSource source, CuffSettings settings)
    {
        if (wave.Reference.SystolicMmHg is not (>= MinSystolicMmHg and <= MaxSystolicMmHg))
        {
            throw new ValidationException(
                "cuff-does-not-fit",
                CuffMessages.DoesNotFit(wave.Reference.SystolicMmHg, MinSystolicMmHg, MaxSystolicMmHg));
        }

        var cuff = settings.Cuff.Deflate(wave.GetPressureAt, wave.Reference);
        var spread = wave is RecordedWave { Beats: var beats }
            ? beats.Max(b => b.SystolicMmHg) - beats.Min(b => b.SystolicMmHg)
            : 0;
        return new CuffMeasurement(source, cuff, settings.Oscillometer.Read(cuff))
        {
            Arterial = new Signal(
                Enumerable.Range(0, cuff.Count).Select(i => wave.GetPressureAt(cuff.GetTime(i))).ToArray(),
                cuff.RateHz),
            Truth = wave.Reference,
            Simulated = true,
            Warnings = spread > UnsteadyMmHg ? [CuffMessages.UnsteadyArtery(spread)] : [],
        };
    }
}
