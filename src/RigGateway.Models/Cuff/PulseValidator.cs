using MathNet.Numerics.Statistics;
using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>Decides whether the pulses of a deflation support a reading, and which warnings apply.</summary>
/// <param name="pulses">Every pulse found, the disturbed ones too.</param>
/// <param name="resolutionMmHg">The step to which the recording is rounded.</param>
internal sealed class PulseValidator(IReadOnlyList<Pulse> pulses, double resolutionMmHg)
{
    public const int MinPulseCount = 8;
    public const double MinPulsePressureMmHg = 8;
    public const double DisagreementMmHg = 15;

    private const double MaxSpreadMmHg = 2 * DisagreementMmHg;
    private const double MinPulseMmHg = 0.1;
    private const double MaxScatterFraction = 0.15;
    private const double MaxMisshapenFraction = 0.4;
    private const double MaxGapMmHg = 25;
    private const int MinCentralPulseCount = 4;
    private const int GoodCentralPulseCount = 6;
    private const double MinRoundingSteps = 1.5;
    private const double GoodRoundingSteps = 5;
    private const double ZeroErrorMmHg = 3;

    public List<Pulse> Undisturbed { get; } =
        [.. pulses.Where(pulse => !pulse.IsDisturbed).OrderBy(pulse => pulse.CuffMmHg)];

    public static IEnumerable<Message> GetZeroWarnings(CuffTrace trace) =>
        trace.EmptyMmHg is { } empty && Math.Abs(empty) > ZeroErrorMmHg
            ? [CuffMessages.ZeroError(empty)]
            : [];

    /// <summary>Why no envelope can be drawn, if none can.</summary>
    public CuffError? ValidatePulses()
    {
        var largest = pulses.Select(pulse => pulse.HeightMmHg).ToArray().GetMovingMedian(2).DefaultIfEmpty().Max();
        var strong = pulses.Where(pulse => pulse.HeightMmHg > largest / 2).ToList();
        if (largest < MinPulseMmHg || strong.Count(pulse => pulse.IsMisshapen) > MaxMisshapenFraction * strong.Count)
        {
            return CuffError.NoPulse;
        }

        return Undisturbed.Count < MinPulseCount
            || Undisturbed[^1].CuffMmHg - Undisturbed[0].CuffMmHg < MinPulsePressureMmHg
            ? CuffError.CreateTooFewPulses(Undisturbed.Count)
            : null;
    }

    /// <summary>Why the envelope gives no reading, if it gives none. A crossing that it never makes is NaN.</summary>
    public CuffError? ValidateEnvelope(Envelope heights, double systolic, double diastolic)
    {
        var largest = heights.MaximumMmHg;
        if (largest < MinRoundingSteps * resolutionMmHg)
        {
            return CuffError.CreateRoundedTooCoarsely(resolutionMmHg);
        }

        var scatter = Undisturbed.Where(pulse => heights.GetHeightAt(pulse.CuffMmHg) > largest / 2)
            .Select(pulse => Math.Abs(pulse.HeightMmHg - heights.GetHeightAt(pulse.CuffMmHg))).Median();
        if (heights.IsFlat || !(scatter < MaxScatterFraction * largest))
        {
            return CuffError.NoPulse;
        }

        if (double.IsNaN(systolic + diastolic))
        {
            return double.IsNaN(systolic) && (!double.IsNaN(diastolic) || heights.IsLowerAtLowPressure)
                ? CuffError.CreateStartedBelowSystolic(Undisturbed[^1].CuffMmHg)
                : CuffError.CreateEndedAboveDiastolic(Undisturbed[0].CuffMmHg);
        }

        foreach (var (low, high) in Undisturbed.Zip(
            Undisturbed.Skip(1), (below, above) => (below.CuffMmHg, above.CuffMmHg)))
        {
            if (high - low > MaxGapMmHg && high > diastolic - MinPulsePressureMmHg
                && low < systolic + MinPulsePressureMmHg)
            {
                return CuffError.CreateInterrupted(high, low);
            }
        }

        var centralCount = Undisturbed.Count(pulse => pulse.CuffMmHg >= diastolic && pulse.CuffMmHg <= systolic);
        return centralCount < MinCentralPulseCount ? CuffError.CreateTooFewPulses(centralCount) : null;
    }

    /// <summary>
    /// Rejects a reading if no two methods agree on the systolic or the diastolic pressure, or if any two are very far
    /// apart. The envelope is then no artery's, as when a pulsed valve adds pulses of its own.
    /// </summary>
    public static CuffError? ValidateAgreement(IReadOnlyList<BloodPressure> methods)
    {
        return ValidatePressures([.. methods.Select(method => method.SystolicMmHg).Order()])
            ?? ValidatePressures([.. methods.Select(method => method.DiastolicMmHg).Order()]);

        static CuffError? ValidatePressures(double[] sorted)
        {
            var smallestDifference = sorted.Zip(sorted.Skip(1), (low, high) => high - low).Min();
            return smallestDifference > DisagreementMmHg || sorted[^1] - sorted[0] > MaxSpreadMmHg
                ? CuffError.CreateMethodsDisagree(sorted[^1] - sorted[0])
                : null;
        }
    }

    public IEnumerable<Message> GetWarnings(
        Envelope heights, BloodPressure reading, IReadOnlyList<BloodPressure> methods)
    {
        var central =
            pulses.Where(p => p.CuffMmHg >= reading.DiastolicMmHg && p.CuffMmHg <= reading.SystolicMmHg).ToList();
        var undisturbedCount = central.Count(pulse => !pulse.IsDisturbed);
        if (undisturbedCount < 0.75 * central.Count)
        {
            yield return CuffMessages.DisturbedPulses(central.Count - undisturbedCount, central.Count);
        }

        if (undisturbedCount < GoodCentralPulseCount)
        {
            yield return CuffMessages.FewCentralPulses(undisturbedCount);
        }

        if (heights.MaximumMmHg < GoodRoundingSteps * resolutionMmHg)
        {
            yield return CuffMessages.CoarseRounding(resolutionMmHg);
        }

        var spread = Math.Max(GetSpread(method => method.SystolicMmHg), GetSpread(method => method.DiastolicMmHg));
        if (spread > DisagreementMmHg)
        {
            yield return CuffMessages.MethodsDiffer(spread);
        }

        double GetSpread(Func<BloodPressure, double> selector) => methods.Max(selector) - methods.Min(selector);
    }
}
