using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>Decides which methods the signals can support, and applies them to the beats.</summary>
internal sealed class RecordingAnalyzer(Signal pressure, Signal? flow, AnalysisOptions options, AnalysisContext context)
{
    // With more of the beats augmented than this, the averaged beat has no passive diastole.
    private const double MaxAugmentedFraction = 0.1;

    private readonly double? _meanFlow = flow?.GetMean();
    private RestSample? _rest;

    private bool IsOutflow => options.FlowPosition == FlowPosition.Outflow;

    public BeatSummary SummarizeBeats(IReadOnlyList<Beat> beats) => BeatSummary.FromBeats(beats, GetMeanFlow);

    public ArterialAnalysis AnalyzeBeats(IReadOnlyList<Beat> beats, BeatSummary summary)
    {
        context.ReportProgress(0.15);
        var usable = beats.Where(beat => beat.Usable).ToList();
        var beatsWithFlow = summary.Table.Where(row => row is { Usable: true, StrokeMl: not null }).ToList();
        var analysis = new ArterialAnalysis
        {
            Beats = summary,
            FlowLPerMin = 0.06 * (beatsWithFlow.Count > 0
                ? beatsWithFlow.Sum(row => row.StrokeMl) / beatsWithFlow.Sum(row => row.Period)
                : _meanFlow),
            StrokeMl = beatsWithFlow.Average(row => row.StrokeMl),
        };
        var averager = usable.Count > 0 ? new BeatAverager(pressure, usable) : null;
        analysis = WithOtherPressures(analysis, usable, averager);
        if (averager?.AverageSignal(pressure) is not { } averaged)
        {
            if (FindUnusableCause(beats) is { } cause)
            {
                context.RejectResults(
                    cause, [ResultMessages.Category, ResultMessages.Decay, ResultMessages.Fits,
                        .. InflowAnalyzer.ResultNames]);
                return analysis;
            }

            context.Warnings.Add(AnalysisMessages.NoBeatFound);
            context.OmitResults(
                AnalysisMessages.NoUsableBeat,
                [ResultMessages.Decay, ResultMessages.Fits, .. InflowAnalyzer.ResultNames]);
            return analysis;
        }

        WarnIfUnsteady(usable, averager);
        var averagedFlow = flow is not null && options.Simultaneous ? averager.AverageSignal(flow) : null;
        var beat = new AveragedBeat(averager.Beats.Count, averager.Period, averaged, averagedFlow);
        analysis = analysis with { AveragedBeat = beat };
        if (WaveformValidator.ValidateArterialShape(averaged) is { } notArterial)
        {
            context.RejectResults(
                notArterial,
                [ResultMessages.Category, ResultMessages.Decay, ResultMessages.Fits, .. InflowAnalyzer.ResultNames,
                    ResultMessages.Shoulder]);
            return analysis with { Beats = summary with { Category = null } };
        }

        if (summary.NotHumanDiagnostic is { } notHuman)
        {
            context.OmitResults(notHuman, ResultMessages.Category);
            analysis = analysis with { Beats = summary with { Category = null } };
        }

        if (usable.Count(candidate => candidate.IsAugmented) > MaxAugmentedFraction * usable.Count)
        {
            context.RejectResults(
                FitDiagnostic.AugmentedDiastole,
                [ResultMessages.Decay, ResultMessages.Fits, .. InflowAnalyzer.ResultNames, ResultMessages.Shoulder]);
            return analysis;
        }

        _rest = options is { FloorMmHg: null, FitFloor: false } ? RestFinder.SelectRest(options.Rests, summary) : null;
        analysis = WithFlow(analysis with { RestingPressureMmHg = _rest?.MmHg }, beats, averager);
        return analysis with { Decay = analysis.Decay ?? FitDecay(analysis, beat), Shoulder = FindShoulder(beat) };
    }

    private ArterialAnalysis WithFlow(ArterialAnalysis analysis, IReadOnlyList<Beat> beats, BeatAverager averager)
    {
        var beat = analysis.AveragedBeat!;
        if (flow is null || analysis.StrokeMl is null || (options.Simultaneous && beat.FlowMlPerS is null))
        {
            context.OmitResults(
                flow is null ? AnalysisMessages.NoFlow : AnalysisMessages.NoBeatWithFlow,
                [ResultMessages.Fits, .. InflowAnalyzer.ResultNames]);
            return analysis;
        }

        var rateHz = Math.Min(pressure.RateHz, flow.RateHz);
        var reason =
            !options.Simultaneous ? AnalysisMessages.NotSimultaneous
            : IsOutflow ? AnalysisMessages.ProbeAtOutflow
            : rateHz < FitValidator.MinInflowHz ? AnalysisMessages.InflowTooSlow
            : null;
        if (reason is null)
        {
            var samples = new FitSamples(pressure, flow, beats, options.OnePeriod);
            var withFloor = options with { FloorMmHg = options.FloorMmHg ?? _rest?.MmHg };
            return new InflowAnalyzer(samples, beat, rateHz, withFloor, context)
                .AddResults(analysis, beat.ToValidationInput(pressure, flow, FlowPosition.Inflow));
        }

        context.OmitResults(
            reason, ResultMessages.RicherFits, ResultMessages.OtherEstimates, ResultMessages.Nonlinear,
            ResultMessages.Impedance,
            ResultMessages.Waves);
        return new RigAnalyzer(pressure, flow, averager, options, _rest, context).AddResults(analysis);
    }

    private ArterialAnalysis WithOtherPressures(ArterialAnalysis analysis, List<Beat> usable, BeatAverager? averager)
    {
        var inflow = options.Simultaneous && !IsOutflow && flow?.RateHz >= FitValidator.MinInflowHz ? flow : null;
        var valve = ValveIndices.Measure(pressure, inflow, options.Ventricle, usable, options.DensityGPerMl);
        return analysis with
        {
            Transit = options.Distal is { } distal
                ? Transit.Measure(pressure, distal, usable, options)
                    with
                { DistalMmHg = averager?.AverageSignal(distal) }
                : null,
            Valve = options.Ventricle is { } ventricle
                ? valve! with { VentricleMmHg = averager?.AverageSignal(ventricle) }
                : valve,
        };
    }

    /// <summary>A steady pulse in which no beat is usable may be a ventricle's, or cut off.</summary>
    private FitDiagnostic? FindUnusableCause(IReadOnlyList<Beat> beats) =>
        beats.Count >= 3 && beats[beats.Count / 2] is var middle
            ? WaveformValidator.ValidateArterialShape(pressure.Slice(middle.Onset, middle.End).Values.ToArray())
                ?? WaveformValidator.DetectClipping(pressure.Values, [])
            : null;

    private Decay? FitDecay(ArterialAnalysis analysis, AveragedBeat beat)
    {
        var ejection =
            (analysis.Impedance is null ? null : beat.FindEjectionEnd() * beat.Interval)
                ?? analysis.Beats!.EjectionTime;
        var fitted = analysis.Fits[WindkesselKind.Wk3] ?? analysis.Fits[WindkesselKind.Wk2];
        var floor = options.FloorMmHg ?? fitted?.FloorMmHg ?? _rest?.MmHg ?? (IsOutflow ? null : 0);
        if (floor is null && Decay.FindFloor(beat, ejection) is { } estimated)
        {
            floor = estimated.MmHg;
            context.Warnings.Add(AnalysisMessages.FloorFromDecay(estimated.MmHg, estimated.Error));
        }

        return context.OmitIfNull(
            floor is { } knownFloor && fitted is not { C: null } ? Decay.FitExponential(beat, ejection, knownFloor)
                : null,
            ResultMessages.Decay,
            floor is null
                ? AnalysisMessages.NoFloor
                : AnalysisMessages.NoDecay);
    }

    private Shoulder? FindShoulder(AveragedBeat beat) => pressure.RateHz < SampleStatistics.EarlySystoleHz
        ? context.OmitIfNull<Shoulder>(null, ResultMessages.Shoulder, AnalysisMessages.TooSlowForEarlySystole)
        : context.OmitIfNull(Shoulder.FromBeat(beat), ResultMessages.Shoulder, AnalysisMessages.NoInflection);

    private double? GetMeanFlow(Beat beat) =>
        options.Simultaneous ? flow?.GetMeanBetween(beat.Onset, beat.End) : _meanFlow;

    private void WarnIfUnsteady(List<Beat> usable, BeatAverager averager)
    {
        double[] means = [.. usable.Select(beat => beat.MeanMmHg).Order()];
        var (low, high) = (means[means.Length / 10], means[^(1 + means.Length / 10)]);
        if (averager.Beats.Count < 0.8 * usable.Count || high - low > Math.Max(10, 0.2 * high))
        {
            context.AddWarnings(FitDiagnostic.Unsteady);
        }
    }
}
