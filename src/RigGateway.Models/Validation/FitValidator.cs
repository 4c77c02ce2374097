using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Validation;

/// <summary>The mean beat that a fit claims to explain, in uniform steps, and how it was measured.</summary>
/// <param name="Flow">At the same points, if the two were recorded together.</param>
internal sealed record FitValidationInput(
    IReadOnlyList<double> Pressure, IReadOnlyList<double>? Flow, double Period, FlowPosition Position,
    double PressureHz, double FlowHz)
{
    /// <summary>The mean flow through the resistance, if it is a check on R and not its source.</summary>
    public double? MeanFlow { get; init; }

    /// <summary>The floor that the fit keeps; null if it finds its own.</summary>
    public double? FloorMmHg { get; init; }

    public FitDiagnostic? Clipping { get; init; }

    /// <summary>A cause of a misfit that only the caller can know.</summary>
    public FitDiagnostic? SuspectedCause { get; init; }
}

/// <summary>
/// Validates every Windkessel fit, of a file or of the live twin. It rejects an implausible fit, lists the warnings
/// of a plausible one, and estimates its bias from alternative fits of the same beat.
/// </summary>
internal sealed class FitValidator
{
    /// <summary>Fewer samples a second than this cannot resolve an ejection.</summary>
    public const double MinInflowHz = 39;

    // As fractions of the pulse. A flat line misses a beat by about 0.3, and two elements miss a real aorta by up to
    // 0.25.
    private const double MaxResidual = 0.2;
    private const double MaxResidualOfWk2 = 0.3;

    // A simulated stroke with a flat top looks clipped, but leaves no more residual than this fraction of the pulse.
    private const double ResidualOfClipping = 0.004;

    private const double MaxDisagreement = 0.15;

    // A delay that moves C by this part rejects the fit. A smaller one is a warning.
    private const double MaxDelayEffect = 0.05;

    // A flow meter with a response time t adds t/C to Zc and takes it from R, and no residual shows that. So Zc is
    // uncertain by this fraction, and three standard errors cover a Zc that is all the meter's.
    private const double UncertainFractionOfZc = 1.0 / 3;

    private const double MinSamplesPerEjection = 6;
    private const double MinSamplesPerBeat = 16;
    private const double MinSlowReadingsPerBeat = 7;

    private readonly FitValidationInput _beat;
    private readonly double _pulseMmHg;
    private readonly AlternativeFits? _alternatives;
    private readonly UpstrokeDelay? _upstrokeDelay;
    private readonly double _upstrokeDelayEffect;

    public FitValidator(FitValidationInput beat)
    {
        (_beat, _pulseMmHg) = (beat, beat.Pressure.GetRange());
        SignalError = WaveformValidator.ValidateArterialShape(beat.Pressure) ?? ValidateFlowShape();
        _alternatives = SignalError is null && FastInflow is { } inflow
            ? new AlternativeFits(beat.Pressure, inflow, beat.Period, beat.FloorMmHg)
            : null;
        if (_alternatives is not null
            && UpstrokeDelay.EstimateDelay(beat.Pressure, FastInflow!, beat.Period, RateHz) is { } delay
            && Math.Abs(delay.Seconds) > MinDelaySeconds)
        {
            (_upstrokeDelay, _upstrokeDelayEffect) =
                (delay, Math.Abs(_alternatives.GetComplianceChange(delay.Seconds)));
        }
    }

    /// <summary>Why no Windkessel at all belongs to these signals.</summary>
    public FitDiagnostic? SignalError { get; }

    /// <summary>How far the pressure is behind the flow, by the whole beat or else by the upstroke alone.</summary>
    public double? DelaySeconds =>
        _alternatives?.DelaySeconds is { } delay && Math.Abs(delay) > MinDelaySeconds ? delay
        : HasHarmfulUpstrokeDelay ? _upstrokeDelay!.Seconds
        : null;

    /// <summary>A lead of the pressure that moves C if it is a delay, but may as well be an inertance.</summary>
    public FitDiagnostic? PossibleDelay =>
        _upstrokeDelay is { MayBeInertance: true } lead && _upstrokeDelayEffect > MaxDelayEffect
            ? FitDiagnostic.CreatePossibleDelay(lead.Seconds, _upstrokeDelayEffect)
            : null;

    public IEnumerable<FitDiagnostic> Warnings =>
        new[] { Clipping, Delay, LowSampleRate, _alternatives?.OtherFloorMmHg is { } floor
            ? FitDiagnostic.CreateFloorNotZero(floor) : null }
            .OfType<FitDiagnostic>();

    // Sampling alone can imitate a delay of part of an interval.
    private double MinDelaySeconds => Math.Max(0.003, 0.7 / RateHz);

    private bool HasHarmfulUpstrokeDelay =>
        _upstrokeDelay is { MayBeInertance: false } && _upstrokeDelayEffect > MaxDelayEffect;

    private IReadOnlyList<double>? Inflow => _beat.Position == FlowPosition.Inflow ? _beat.Flow : null;

    private IReadOnlyList<double>? FastInflow => RateHz >= MinInflowHz ? Inflow : null;

    private double RateHz => Inflow is null ? _beat.PressureHz : Math.Min(_beat.PressureHz, _beat.FlowHz);

    private FitDiagnostic? Delay => DelaySeconds is { } seconds ? FitDiagnostic.CreateDelayed(seconds) : null;

    private FitDiagnostic? Clipping => _alternatives?.RmsMmHg < ResidualOfClipping * _pulseMmHg ? null : _beat.Clipping;

    private FitDiagnostic? LowSampleRate
    {
        get
        {
            var perBeat = Inflow is null ? MinSamplesPerBeat
                : FastInflow is { } flow
                    ? Math.Max(MinSamplesPerBeat, MinSamplesPerEjection / GetEjectionFraction(flow))
                : MinSlowReadingsPerBeat;
            return RateHz * _beat.Period < perBeat ? FitDiagnostic.CreateCoarse(RateHz, perBeat / _beat.Period) : null;
        }
    }

    /// <summary>Why a fit must not be shown; null if it may be.</summary>
    /// <param name="rmsMmHg">Its residual, if that is known yet.</param>
    public FitDiagnostic? ValidateFit(Windkessel model, double floorMmHg, double? rmsMmHg)
    {
        if (SignalError is not null)
        {
            return SignalError;
        }

        var better = _alternatives?.FindBetterModel(model, floorMmHg);
        var cause = Clipping ?? Delay ?? _beat.SuspectedCause ?? LowSampleRate
            ?? (_alternatives?.RmsMmHg < MaxResidual * _pulseMmHg && better is not null ? FitDiagnostic.TooSimple
                : null);
        var maxResidual = (model.Kind.HasZc() ? MaxResidual : MaxResidualOfWk2) * _pulseMmHg;
        var ofMeans = (_beat.Pressure.Average() - floorMmHg) / _beat.MeanFlow;
        return rmsMmHg > maxResidual ? FitDiagnostic.CreateLargeResidual(rmsMmHg.Value, _pulseMmHg, cause)
            : ofMeans is { } r && Math.Abs(model.TotalResistance / r - 1) > MaxDisagreement
                ? FitDiagnostic.CreateDisagreesWithMeans(model.TotalResistance, r, cause)
            : HasHarmfulUpstrokeDelay ? Clipping ?? Delay
            : Delay is not null && better is not null && Math.Abs(model.C / better.C - 1) > MaxDelayEffect
                ? Clipping ?? Delay
            : null;
    }

    /// <summary>
    /// The relative errors that no number of beats would average away: half the way to a better explanation, what
    /// sampling may miss of a stroke with sharp edges, and the part of Zc that may be the flow meter's response.
    /// </summary>
    public (double R, double C, double Zc) EstimateBias(Windkessel model, double floorMmHg)
    {
        var stroke = FastInflow is { } flow ? EstimateStrokeError(flow) : 0;
        var better = _alternatives?.FindBetterModel(model, floorMmHg) ?? model;
        var zc = model.Kind.HasZc() ? (better.Zc - model.Zc) / 2 : 0;
        zc = double.Hypot(zc, UncertainFractionOfZc * model.Zc);
        var c = Math.Max(Math.Abs(better.C / model.C - 1), _upstrokeDelayEffect) / 2;
        return (
            double.Hypot(stroke, model.Kind == WindkesselKind.Wk4p ? 0 : zc / model.R), double.Hypot(stroke, c),
            zc == 0 ? stroke : double.Hypot(stroke, zc / model.Zc));
    }

    private static double GetEjectionFraction(IReadOnlyList<double> flow)
    {
        var threshold = 0.1 * flow.Max();
        return Math.Max(1, flow.Count(value => value > threshold)) / (double)flow.Count;
    }

    /// <summary>A jump can lie anywhere between two samples, and the noise that is left adds to the stroke.</summary>
    private double EstimateStrokeError(IReadOnlyList<double> flow)
    {
        // The median second difference of white noise, in standard deviations.
        const double SecondDifferenceOfNoise = 1.652;
        var (count, samples) = (flow.Count, RateHz * _beat.Period);
        var step = Math.Clamp((int)Math.Round(count / samples), 1, count);
        double[] secondDifferences =
        [
            .. flow.Select((q, i) => Math.Abs(q - 2 * flow[(i + step) % count] + flow[(i + 2 * step) % count])).Order(),
        ];
        return double.Hypot(secondDifferences[^1] / Math.Sqrt(
            12) / samples, secondDifferences[count / 2] / SecondDifferenceOfNoise / Math.Sqrt(count))
            / Math.Abs(flow.Average());
    }

    private FitDiagnostic? ValidateFlowShape()
    {
        if (_beat.Flow is not { } flow)
        {
            return null;
        }

        // An outflow is near zero only while the pressure is near its floor, and so has no wide, flat foot.
        return Inflow is not null ? WaveformValidator.IsFollowingPressure(flow, _beat.Pressure)
            ? FitDiagnostic.NotAnInflow : null
            : flow.Min() < 0.05 * flow.Max() && GetEjectionFraction(flow) < 0.75 && _beat.Pressure.Average()
                - (_beat.FloorMmHg ?? 0) > 0.6 * _pulseMmHg ? FitDiagnostic.NotAnOutflow
            : null;
    }
}
