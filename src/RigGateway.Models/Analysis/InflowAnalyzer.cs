using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>All that needs a well-sampled inflow beside the pressure.</summary>
/// <param name="rateHz">The rate of the slower signal.</param>
internal sealed class InflowAnalyzer(
    FitSamples samples, AveragedBeat beat, double rateHz, AnalysisOptions options, AnalysisContext context)
{
    private readonly HeldValues _heldValues = new()
    {
        R = options.R,
        C = options.C,
        Zc = options.Zc,
        L = options.L,
        FloorMmHg = options.FloorMmHg ?? (options.FitFloor ? null : 0),
    };

    public static Message[] ResultNames =>
        [ResultMessages.Estimates, ResultMessages.Nonlinear, ResultMessages.Impedance, ResultMessages.Waves];

    private bool ShowsEarlySystole => rateHz >= SampleStatistics.EarlySystoleHz;

    public ArterialAnalysis AddResults(ArterialAnalysis analysis, FitValidationInput validationInput)
    {
        var validator = new FitValidator(validationInput with
        {
            FloorMmHg = _heldValues.FloorMmHg,
            SuspectedCause = _heldValues is { R: null, C: null, Zc: null, L: null } ? null : FitDiagnostic.HeldValues,
        });
        var search = new ModelFitter(samples, _heldValues, validator, context);
        if (!(beat.Flow.Average() > 0 && beat.PressureMmHg.Average() > (_heldValues.FloorMmHg ?? 0))
            || search.FitAll(beat) is not { } fits)
        {
            context.OmitResults(AnalysisMessages.MeansNotPositive, [ResultMessages.Fits, .. ResultNames]);
            return analysis;
        }

        if (!RemoveRejectedFits(fits, search, validator))
        {
            return analysis;
        }

        if (options.OnePeriod && !samples.Summary.OnePeriod)
        {
            context.Warnings.Add(AnalysisMessages.GapInPeriod);
        }

        var floor = search.BestFits[WindkesselKind.Wk3].FloorMmHg;
        var (estimates, spectrum) = (ComputeEstimates(floor), ImpedancePoint.ComputeSpectrum(beat, floor, rateHz));
        List<Reconstruction> methods =
        [
            .. GetCandidateModels(spectrum, estimates)
                .Select(candidate => Reconstruction.Create(candidate.Source, candidate.Model, beat, floor)),
            .. from candidate in search.BestFits
               let reported = fits[candidate.Key]
               where reported is not null
               select Reconstruction.Create(
                   ParameterSource.LeastSquares, candidate.Value.Model, beat, candidate.Value.FloorMmHg)
                   with { R = reported.R, C = reported.C, Zc = reported.Zc, L = reported.L },
        ];
        return analysis with
        {
            Fits = fits,
            Fitted = samples.Summary,
            Estimates = estimates,
            Nonlinear = FitNonlinearModels(search, fits),
            Impedance = spectrum,
            Reconstructions = methods,
            Rcr = fits[WindkesselKind.Wk3] is null ? null : RcrBoundary.FromBestModel(methods, floor),
            Waves = SeparateWaves(spectrum),
        };
    }

    /// <summary>
    /// Removes the fits that the validator rejects. If none is left, the flow does not explain the pressure, and no
    /// other method that combines them is valid either.
    /// </summary>
    private bool RemoveRejectedFits(
        Dictionary<WindkesselKind, ModelFit?> fits, ModelFitter search, FitValidator validator)
    {
        var causes = search.BestFits.ToDictionary(
            found => found.Key,
            found => validator.ValidateFit(found.Value.Model, found.Value.FloorMmHg, found.Value.RmsMmHg));

        // wk2 is allowed a larger residual, but cannot be right where wk3 is wrong. Nor does L undo a delay.
        var wk3Cause = causes[WindkesselKind.Wk3];
        causes[WindkesselKind.Wk2] ??= wk3Cause;
        if (wk3Cause is not null && (validator.DelaySeconds is not null || !causes.ContainsValue(null)))
        {
            context.RejectResults(wk3Cause, [ResultMessages.Fits, .. ResultNames]);
            return false;
        }

        foreach (var (kind, cause) in causes.Where(entry => entry.Value is not null))
        {
            fits[kind] = null;
            context.OmitResults(cause!, ResultMessages.ModelFit(kind.ToKebabCase()));
        }

        context.AddWarnings(validator.Warnings);
        return true;
    }

    private Dictionary<EstimateMethod, Estimate> ComputeEstimates(double floorMmHg)
    {
        var estimates = Estimate.ComputeAll(beat, floorMmHg, ShowsEarlySystole);
        foreach (var (method, name) in (ReadOnlySpan<(EstimateMethod, Message)>)[
            (EstimateMethod.Decay, ResultMessages.DecayEstimate),
            (EstimateMethod.Area, ResultMessages.AreaEstimate),
            (EstimateMethod.PulsePressure, ResultMessages.PulsePressureEstimate),
            (EstimateMethod.Shim, ResultMessages.Shim)])
        {
            context.OmitIfNull(estimates.GetValueOrDefault(method), name,
                method == EstimateMethod.Shim && !ShowsEarlySystole ? AnalysisMessages.TooSlowForEarlySystole
                : beat.FindEjectionEnd() is null ? AnalysisMessages.NoDiastole
                : AnalysisMessages.NoPositiveEstimate);
        }

        return estimates;
    }

    private IEnumerable<(ParameterSource Source, Windkessel Model)> GetCandidateModels(
        List<ImpedancePoint> spectrum, Dictionary<EstimateMethod, Estimate> estimates)
    {
        var phelps = context.OmitIfNull(
            spectrum.Count > 2 ? new PhelpsEstimator(spectrum) : null, ResultMessages.Phelps,
            AnalysisMessages.TooFewHarmonics);
        context.Omissions.AddRange(phelps?.Omissions ?? []);
        return (phelps?.GetModels() ?? []).Concat(
            estimates.GetValueOrDefault(EstimateMethod.Shim) is { R: { } r, Zc: { } zc } shim
                ? [(ParameterSource.Shim, new Windkessel(WindkesselKind.Wk3, r, shim.C, zc))]
                : []);
    }

    private Dictionary<WindkesselKind, NonlinearFit> FitNonlinearModels(
        ModelFitter search, Dictionary<WindkesselKind, ModelFit?> fits)
    {
        var nonlinearFits = new Dictionary<WindkesselKind, NonlinearFit>();
        foreach (var kind in (ReadOnlySpan<WindkesselKind>)[WindkesselKind.Wk3, WindkesselKind.Wk4p])
        {
            if (fits[kind] is { } linear
                && new NonlinearSearch(search.BestFits[kind], beat, _heldValues, context)
                    .FitModel(samples, linear) is { } fit)
            {
                nonlinearFits[kind] = fit;
            }

            context.ReportProgress(kind == WindkesselKind.Wk3 ? 0.8 : 0.95);
        }

        context.OmitIfNull(
            nonlinearFits.Values.FirstOrDefault(), ResultMessages.Nonlinear, AnalysisMessages.NoCompliance);
        return nonlinearFits;
    }

    private WaveSeparation? SeparateWaves(List<ImpedancePoint> spectrum)
    {
        var waves = context.OmitIfNull(
            WaveSeparation.FromBeat(beat, spectrum, options, ShowsEarlySystole), ResultMessages.Waves,
            options.ZcRule == ZcRule.Harmonics
                ? AnalysisMessages.HarmonicsBelowNoise
            : ShowsEarlySystole
                ? AnalysisMessages.NoEarlySlope
            : AnalysisMessages.TooSlowForEarlySystole);
        if (waves is { Aix1: null })
        {
            context.OmitResults(AnalysisMessages.TooSlowForEarlySystole, ResultMessages.PeakFlowIndices);
        }

        return waves;
    }
}
