using RigGateway.Models.Signals;
using RigGateway.Models.Twin;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>R and C from an outflow, a slow inflow, or a flow of which only the mean can be used.</summary>
internal sealed class RigAnalyzer(
    Signal pressure, Signal flow, BeatAverager averager, AnalysisOptions options, RestSample? rest,
    AnalysisContext context)
{
    private const double MeansHz = 10;
    private const int MinBeatCount = 6;

    private bool IsOutflow => options.FlowPosition == FlowPosition.Outflow;

    public ArterialAnalysis AddResults(ArterialAnalysis analysis)
    {
        var beat = analysis.AveragedBeat!;
        if (options is not { R: null, C: null, Zc: null, L: null })
        {
            context.Warnings.Add(AnalysisMessages.HeldValuesUnused);
        }

        var (fit, replay) = options.Simultaneous ? ReplayTwin(options.FloorMmHg) : default;
        var knownFloor = options.FloorMmHg ?? rest?.MmHg;
        var asymptote = knownFloor is null ? Decay.FindFloor(beat, analysis.Beats!.EjectionTime) : null;
        var retryFloor = fit?.R is null ? knownFloor ?? asymptote?.MmHg : null;
        if (retryFloor is { } floor)
        {
            (fit, replay) = ReplayTwin(floor);
        }

        var fewBeats = analysis.Beats!.Count < MinBeatCount ? FitDiagnostic.CreateFewBeats(analysis.Beats.Count) : null;

        // The twin's medians are validated against the whole recording, as its own fits were beat by beat.
        var validator = new FitValidator(beat.ToValidationInput(pressure, flow, options.FlowPosition) with
        {
            MeanFlow = analysis.FlowLPerMin / 0.06,
            FloorMmHg = fit?.FloorMmHg,
            SuspectedCause = fewBeats,
        });
        var cause = TwinFit.CreatePlausibleModel(fit?.R ?? 0, fit?.C ?? 1) is { } model
            ? validator.ValidateFit(model, fit!.FloorMmHg ?? 0, fit.RmsMmHg)
            : validator.SignalError ?? (replay?.Rejection is { } twinRejection ? fewBeats ?? twinRejection : null);
        if (cause is not null)
        {
            context.RejectResults(cause, ResultMessages.Fits, ResultMessages.Estimates);
            return analysis;
        }

        var estimates = new Dictionary<EstimateMethod, Estimate>();
        if (analysis.StrokeMl / beat.PressureMmHg.GetRange() is > 0 and var compliance)
        {
            estimates[EstimateMethod.StrokeVolume] = new Estimate(null, compliance);
        }

        if (fit is not { R: { } r })
        {
            context.OmitResults(
                !(analysis.FlowLPerMin > 0.03)
                        ? AnalysisMessages.NoForwardFlow
                    : options.FloorMmHg >= beat.PressureMmHg.Min()
                        ? AnalysisMessages.PressureBelowFloor
                    : analysis.Beats!.Count < 3 ? AnalysisMessages.TooFewBeats
                    : knownFloor is null && IsOutflow ? AnalysisMessages.NoFloor
                    : AnalysisMessages.NoFit,
                ResultMessages.Fits);
            return analysis with { Estimates = estimates };
        }

        if (retryFloor is not null && asymptote is { } estimated)
        {
            context.Warnings.Add(AnalysisMessages.FloorFromDecay(estimated.MmHg, estimated.Error));
        }

        var twinWarnings = replay!.Warnings.Select(warning => warning.Code == FitDiagnostic.EstimatedFloorCode
            ? FitDiagnostic.CreateEstimatedFloorOfFile(warning.Values["floor_mmhg"])
            : warning);
        context.AddWarnings(validator.Warnings.Concat(twinWarnings).Append(fewBeats).OfType<FitDiagnostic>());
        var fits = ModelFit.CreateEmptyFits();
        fits[WindkesselKind.Wk2] = AddFlowNoise(fit, replay.Summary.Seconds);
        return analysis with
        {
            Fits = fits,
            Fitted = replay.Summary,
            Estimates = estimates,
            Decay = fit.C is { } c ? new Decay(r * c, fit.FloorMmHg ?? 0) : null,
            AveragedBeat =
                beat with { DerivedInflowMlPerS = IsOutflow ? averager.AverageSignal(replay.DerivedInflow) : null },
        };
    }

    /// <summary>The twin may have seen only the flow's means, whose noise it cannot measure.</summary>
    private ModelFit AddFlowNoise(ModelFit fit, double seconds)
    {
        var rError = double.Hypot(fit.StandardErrors.R ?? 0, fit.R!.Value * flow.EstimateRelativeErrorOfMean(seconds));
        return fit.StandardErrors.R is null
            ? fit
            : fit with { StandardErrors = new(rError, fit.StandardErrors.C, null, null, null) };
    }

    /// <summary>
    /// With the floor known, only the flow's means are shown to the twin, so that it looks for no other.
    /// </summary>
    private (ModelFit Fit, TwinReplay Replay) ReplayTwin(double? floorMmHg)
    {
        var onMeans = floorMmHg is not null && (IsOutflow || !options.Simultaneous);
        var replay = onMeans
            ? new TwinReplay(pressure, ComputeMeanFlow(), options with { FlowPosition = FlowPosition.Outflow }, context)
            : new TwinReplay(pressure, flow, options, context);
        return (replay.ReplayRecording(averager, floorMmHg, rest), replay);
    }

    private Signal ComputeMeanFlow()
    {
        var (means, overall) = (new double[(int)(pressure.Duration * MeansHz) + 1], flow.GetMean() ?? double.NaN);
        for (var i = 0; i < means.Length; i++)
        {
            var time = pressure.Start + i / MeansHz;
            means[i] = !options.Simultaneous ? overall
                : flow.GetMeanBetween(time - averager.Period / 2, time + averager.Period / 2) ?? double.NaN;
        }

        return new Signal(means, MeansHz, pressure.Start);
    }
}
