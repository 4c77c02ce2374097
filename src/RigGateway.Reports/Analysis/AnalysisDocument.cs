using System.Text.Json.Serialization;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Files.Tables;
using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Reports.Analysis;

/// <summary>The analysed input. Times are in seconds on the file's time axis.</summary>
/// <param name="Notes">The selected columns, units and rates.</param>
internal sealed record AnalysisSource(IReadOnlyList<string> Files, IReadOnlyList<Message> Notes)
{
    /// <summary>The display name: a recording's name, or else the file names.</summary>
    public Message Name { get; init; } = Message.JoinWithAnd([.. Files]);

    public double? From { get; init; }

    public double? To { get; init; }

    public double? PressureRateHz { get; init; }

    public double? FlowRateHz { get; init; }

    public FlowPosition? FlowPosition { get; init; }

    /// <inheritdoc cref="RecordedSignals.AssumedUnits"/>
    public IReadOnlyDictionary<string, string> AssumedUnits { get; init; } = new Dictionary<string, string>();

    public bool Simulated { get; init; }

    /// <inheritdoc cref="RecordedSignals.Replayed"/>
    public bool Replayed { get; init; }

    public bool StillRecording { get; init; }

    /// <summary>The signal's label in a chart that also shows a model.</summary>
    [JsonIgnore]
    public Message Origin { get; init; } = LabelMessages.Recorded;
}

internal sealed class AnalysisDocument(
    AnalysisSource source, AppliedSettings settings, ArterialAnalysis analysis, IReadOnlyList<Message> readWarnings)
{
    // The fraction of the progress bar that reading takes.
    private const double ReadProgressFraction = 0.3;
    private const double RestSearchSeconds = 1800;

    public AnalysisSource Source => source;

    public AppliedSettings Settings => settings;

    public IReadOnlyList<Message> Warnings => [.. readWarnings, .. analysis.LocalizedWarnings.Select(AppendAdvice)];

    public IReadOnlyList<FitDiagnostic> Findings => analysis.Findings;

    public IReadOnlyList<Omission> LeftOut => analysis.LeftOut;

    public IReadOnlyList<SteadySegment> Segments => analysis.Segments;

    public int OutlierCount => analysis.OutlierCount;

    public double? FlowLMin => analysis.FlowLPerMin;

    public double? StrokeMl => analysis.StrokeMl;

    public Decay? Decay => analysis.Decay;

    public IReadOnlyDictionary<WindkesselKind, ModelFit?> Fits => analysis.Fits;

    public WindkesselKind? Headline => analysis.Headline;

    public FittedSamples? Fitted => analysis.Fitted;

    public IReadOnlyDictionary<string, Estimate?> Estimates => Enum.GetValues<EstimateMethod>()
        .ToDictionary(method => method.ToKebabCase().Replace('-', '_'), analysis.Estimates.GetValueOrDefault);

    public IReadOnlyDictionary<WindkesselKind, NonlinearFit> Nonlinear => analysis.Nonlinear;

    public IReadOnlyList<ImpedancePoint>? Impedance => analysis.Impedance;

    public IReadOnlyList<Reconstruction> Reconstructions => analysis.Reconstructions;

    public RcrBlock? Rcr => analysis.Rcr is { } rcr ? new RcrBlock(rcr, source.Simulated) : null;

    public WaveSeparation? Waves => analysis.Waves;

    public Shoulder? Shoulder => analysis.Shoulder;

    public Transit? Transit => analysis.Transit;

    public ValveIndices? Valve => analysis.Valve;

    public AveragedBeat? AveragedBeat => analysis.AveragedBeat;

    public BeatSummary? Beats => analysis.Beats;

    internal ArterialAnalysis Analysis => analysis;

    /// <summary>Reads one recording, whose channels may be in two files, and analyses the requested range.</summary>
    public static AnalysisDocument AnalyzeFiles(
        IReadOnlyList<string> paths, AnalysisParameters parameters, Action<double> progress,
        CancellationToken cancellation)
    {
        var (from, to) = (parameters.From ?? double.MinValue, parameters.To ?? double.MaxValue);
        var signals = SignalReader.ReadSignals(
            paths, parameters.Read with { TimeRange = (from, to) },
            fraction => progress(ReadProgressFraction * fraction), cancellation);
        string[] names = [.. paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)))];
        var name = (Message?)signals.Name ?? Message.JoinWithAnd([.. names]);
        var fullPressure = signals.Pressure
            ?? throw new ValidationException("no-pressure", AnalysisMessages.NoPressure(name));
        var pressure = fullPressure.Slice(from, to);
        if (pressure.Count < 2)
        {
            throw new ValidationException(
                "empty-stretch",
                AnalysisMessages.EmptyRange(name, fullPressure.Start, fullPressure.Start + fullPressure.Duration));
        }

        if (parameters.Options.DistanceM is not null && signals.Distal is null)
        {
            throw new InputDefinition("distance", "").CreateError(
                "distance-without-distal", AnalysisMessages.DistanceWithoutDistal);
        }

        var options = parameters.Options with
        {
            FlowPosition = signals.FlowPosition,
            Simultaneous = signals.Simultaneous,
            Distal = signals.Distal?.Slice(from, to),
            DistalSharesClock = signals.DistalChannel?.SharesClock ?? true,
            DistanceM = parameters.Options.DistanceM ?? signals.DistalChannel?.Channel.DistanceM,
            Ventricle = signals.Ventricle?.Slice(from, to),
            Rests = signals.RestingFloorMmHg is { } floorMmHg ? [new RestSample(fullPressure.Start, floorMmHg)] : [],
            RestSearchSignals = ReadWholeInput(paths[0], parameters, signals, cancellation)
                .Where(part => part is { Pressure: not null, Flow: not null, Simultaneous: true })
                .Select(part => (part.Pressure!, part.Flow!)),
            MayOverwriteSamples = true,
            Edges = [.. signals.Edges.Select(edge => (edge.Time, edge.Systole))],
        };
        var flow = signals.Simultaneous ? signals.Flow?.Slice(from, to) : signals.Flow;
        var source = new AnalysisSource(names, signals.Notes)
        {
            Name = name,
            From = pressure.Start,
            To = pressure.Start + pressure.Duration,
            PressureRateHz = pressure.RateHz,
            FlowRateHz = flow?.RateHz,
            FlowPosition = flow is null ? null : signals.FlowPosition,
            AssumedUnits = signals.AssumedUnits,
            Simulated = signals.Simulated,
            StillRecording = signals.StillRecording,
            Replayed = signals.Replayed,
            Origin = signals.Simulated ? LabelMessages.Simulated
                : signals.Replayed ? LabelMessages.Replayed
                : signals.OriginUnknown ? LabelMessages.Recorded
                : LabelMessages.Measured,
        };
        var analysis =
            ArterialAnalysis.Of(pressure, flow, options, fraction =>
                progress(double.Lerp(ReadProgressFraction, 1, fraction)), cancellation);
        source = source with { Notes = [.. source.Notes, .. DescribePreprocessing(analysis)] };
        return new AnalysisDocument(source, parameters.Settings, analysis, signals.Warnings);
    }

    /// <summary>
    /// The whole input, because a rest may lie outside the analysed range. Of a recording, <paramref name="signals"/>
    /// holds only that range, so it is read again, in parts that bound the memory.
    /// </summary>
    private static IEnumerable<RecordedSignals> ReadWholeInput(
        string path, AnalysisParameters parameters, RecordedSignals signals, CancellationToken cancellation)
    {
        if (signals.Name is null || parameters is { From: null, To: null } || InputFile.GetStoredSize(path) is not > 0)
        {
            yield return signals;
            yield break;
        }

        using var file = new RecordingFile(path);
        for (var from = 0.0; from + 1 <= file.Seconds; from += RestSearchSeconds)
        {
            var options = parameters.Read with { TimeRange = (from, from + RestSearchSeconds) };
            yield return SignalReader.ReadSignals([path], options, cancellation: cancellation);
        }
    }

    private static IEnumerable<Message> DescribePreprocessing(ArterialAnalysis analysis)
    {
        if (analysis.OutlierCount > 0)
        {
            yield return AnalysisMessages.OutliersRemoved(analysis.OutlierCount);
        }

        if (analysis.RestingPressureMmHg is { } restingMmHg)
        {
            yield return AnalysisMessages.FloorFromRest(restingMmHg);
        }
    }

    /// <summary>Adds the field that resolves a diagnostic. The models know no fields.</summary>
    private Message AppendAdvice(Message warning)
    {
        if (Findings.FirstOrDefault(item => item.LocalizedMessage == warning) is not { } diagnostic)
        {
            return warning;
        }

        var isRejected = LeftOut.Any(
            omission => omission.Code == diagnostic.Code && omission.ResultName == ResultMessages.Fits);
        return Message.Join(" ", isRejected ? AnalysisMessages.FitsOmitted : null, warning, diagnostic.Code switch
        {
            "delayed" when settings.ContainsKey("pressure_delay") =>
                AnalysisMessages.AdviceAddDelay(diagnostic.Values["delay_ms"]),
            "delayed" => AnalysisMessages.AdviceSetDelay(diagnostic.Values["delay_ms"]),
            "not-arterial" => AnalysisMessages.AdvicePressureColumn,
            "not-an-inflow" => AnalysisMessages.AdviceOutflow,
            "not-an-outflow" => AnalysisMessages.AdviceInflow,
            "floor-not-zero" => AnalysisMessages.AdviceFitFloor,
            "state-change" => AnalysisMessages.AdviceRange,
            "estimated-floor" => AnalysisMessages.AdviceFloor,
            _ => null,
        });
    }
}
