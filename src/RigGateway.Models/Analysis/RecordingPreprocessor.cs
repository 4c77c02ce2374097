using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

/// <summary>
/// Decides which samples are analysed: removes outliers, finds the beats, and selects the longest steady segment if
/// the state changes. <see cref="RecordingAnalyzer"/> then measures those.
/// </summary>
internal sealed class RecordingPreprocessor(
    Signal pressure, Signal? flow, AnalysisOptions options, AnalysisContext context)
{
    private int _outlierCount;

    public ArterialAnalysis RunAnalysis()
    {
        pressure = FilterPressure(pressure);
        options = options with
        {
            Distal = options.Distal is { } distal ? FilterPressure(distal) : null,
            Ventricle = options.Ventricle is { } ventricle ? FilterPressure(ventricle) : null,
        };
        var beats = BeatDetector.DetectBeats(pressure);
        if (flow is not null && options.Simultaneous)
        {
            double[] onsets = [.. beats.Select(beat => beat.Onset)];
            flow = CountOutliers(OutlierFilter.FilterFlow(flow, onsets, options.MayOverwriteSamples));
            if (options is { FloorMmHg: null, FitFloor: false })
            {
                var rests = (options.RestSearchSignals ?? [(pressure, flow)])
                    .SelectMany(signals => RestFinder.FindAll(signals.Pressure, signals.Flow));
                options = options with { Rests = [.. options.Rests, .. rests] };
            }
        }

        if (options.PressureDelay != 0)
        {
            var onePeriod = options.OnePeriod || (beats is [var only] && only.Period > 0.95 * pressure.Duration);
            flow = flow?.WithDelay(options.PressureDelay, onePeriod);
        }

        var analysis = AnalyzeSteadyBeats(beats);
        context.ReportProgress(1);
        return analysis with
        {
            OutlierCount = _outlierCount,
            LeftOut = context.Omissions,
            LocalizedWarnings = context.Warnings,
            Findings = context.Diagnostics,
        };
    }

    private Signal FilterPressure(Signal signal) =>
        CountOutliers(OutlierFilter.FilterPressure(signal, options.MayOverwriteSamples));

    private Signal CountOutliers(FilteredSignal filtered)
    {
        _outlierCount += filtered.OutlierCount;
        return filtered.Signal;
    }

    private ArterialAnalysis AnalyzeSteadyBeats(IReadOnlyList<Beat> beats)
    {
        var analyzer = new RecordingAnalyzer(pressure, flow, options, context);
        var summary = analyzer.SummarizeBeats(beats);
        var segmenter = new StateSegmenter(
            [.. summary.Table.Where(row => row.Usable)], BeatMetric.CreateAll(pressure, options));
        var (segments, isMixed) = segmenter.FindSegments(analyzesLongest: !options.MixStates && !options.OnePeriod);
        if (segments.Find(segment => segment.IsAnalyzed) is not { } longest)
        {
            context.AddWarnings(isMixed ? [FitDiagnostic.Unsteady] : []);
            return analyzer.AnalyzeBeats(beats, summary) with { Segments = segments };
        }

        context.AddWarnings(FitDiagnostic.CreateStateChange(longest.From, longest.To));
        List<Beat> steadyBeats = [.. beats.Where(beat => beat.Onset >= longest.From && beat.Onset < longest.To - 1e-6)];
        var steadyFlow = options.Simultaneous ? flow?.Slice(longest.From, longest.To) : flow;
        var analysis = new RecordingAnalyzer(pressure.Slice(longest.From, longest.To), steadyFlow, options, context)
            .AnalyzeBeats(steadyBeats, analyzer.SummarizeBeats(steadyBeats));
        return analysis with
        {
            Segments = segments,
            Beats = analysis.Beats! with { Count = summary.Count, Unusable = summary.Unusable, Table = summary.Table },
        };
    }
}
