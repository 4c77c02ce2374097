using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

/// <summary>The American Heart Association's categories of 2012, as Bhavsar used them.</summary>
public enum PressureCategory
{
    /// <summary>Below 120/80.</summary>
    Normal,

    /// <summary>Up to 139/89.</summary>
    Prehypertension,

    /// <summary>Up to 159/99.</summary>
    Stage1,

    /// <summary>From 160/100.</summary>
    Stage2,

    /// <summary>Above 180/110.</summary>
    Crisis,
}

/// <summary>Medians over the usable beats, which are null if there is none, and the table of every beat.</summary>
public sealed record BeatSummary
{
    internal BeatSummary()
    {
    }

    /// <summary>The number of usable beats.</summary>
    public int Count { get; internal init; }

    /// <summary>The number of flushes and clipped beats.</summary>
    public int Unusable { get; internal init; }

    /// <summary>Beats a minute.</summary>
    public double? Bpm { get; internal init; }

    /// <summary>The highest pressure of a beat.</summary>
    public double? SystolicMmHg { get; internal init; }

    /// <summary>The lowest pressure at its foot.</summary>
    public double? DiastolicMmHg { get; internal init; }

    /// <summary>Its mean over time.</summary>
    public double? MeanMmHg { get; internal init; }

    /// <summary>Systolic less diastolic pressure.</summary>
    public double? PulseMmHg { get; internal init; }

    /// <summary>The largest dP/dt.</summary>
    public double? MaxSlopeMmHgPerS { get; internal init; }

    /// <summary>The seconds from the foot to the notch, if most beats have one.</summary>
    public double? EjectionTime { get; internal init; }

    /// <summary>The category of the median systolic and diastolic pressures, if a person could have them.</summary>
    public PressureCategory? Category { get; internal init; }

    /// <summary>Every beat in time order, the unusable ones too.</summary>
    public IReadOnlyList<BeatRow> Table { get; internal init; } = [];

    /// <summary>Why these beats can have no category, if there are any.</summary>
    internal FitDiagnostic? NotHumanDiagnostic => (SystolicMmHg, DiastolicMmHg, Bpm) is ({ } high, { } low, { } bpm)
        ? WaveformValidator.ValidateHumanRange(high, low, bpm)
        : null;

    /// <summary>The category of the higher of two readings, each rounded to a whole mmHg.</summary>
    internal static PressureCategory GetCategory(double systolicMmHg, double diastolicMmHg) =>
        (Math.Floor(systolicMmHg + 0.5), Math.Floor(diastolicMmHg + 0.5)) switch
        {
            ( > 180, _) or (_, > 110) => PressureCategory.Crisis,
            ( >= 160, _) or (_, >= 100) => PressureCategory.Stage2,
            ( >= 140, _) or (_, >= 90) => PressureCategory.Stage1,
            ( >= 120, _) or (_, >= 80) => PressureCategory.Prehypertension,
            _ => PressureCategory.Normal,
        };

    internal static BeatSummary FromBeats(IReadOnlyList<Beat> beats, Func<Beat, double?> getMeanFlow)
    {
        var usable = beats.Where(beat => beat.Usable).ToList();
        var (high, low) = (usable.GetMedian(beat => beat.SystolicMmHg), usable.GetMedian(beat => beat.DiastolicMmHg));
        var hasNotch = 2 * usable.Count(beat => beat.NotchTime is not null) > usable.Count;
        return new BeatSummary
        {
            Count = usable.Count,
            Unusable = beats.Count - usable.Count,
            Bpm = usable.GetMedian(beat => beat.Bpm),
            SystolicMmHg = high,
            DiastolicMmHg = low,
            MeanMmHg = usable.GetMedian(beat => beat.MeanMmHg),
            PulseMmHg = usable.GetMedian(beat => beat.PulseMmHg),
            MaxSlopeMmHgPerS = usable.GetMedian(beat => beat.MaxSlopeMmHgPerS),
            EjectionTime = hasNotch ? usable.GetMedian(beat => beat.EjectionTime) : null,
            Category = (high, low) is ({ } systolic, { } diastolic) ? GetCategory(systolic, diastolic) : null,
            Table = [.. beats.Select(beat => new BeatRow(beat, getMeanFlow(beat) * beat.Period))],
        };
    }
}
