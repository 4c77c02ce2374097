using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// The arterial parameters of a recording, in mmHg, mL and seconds. Whatever its signals cannot support is null
/// or empty, and <see cref="LeftOut"/> says why.
/// </summary>
public sealed record ArterialAnalysis
{
    internal ArterialAnalysis()
    {
    }

    /// <summary>The beats and their medians. Null for a spectrum alone.</summary>
    public BeatSummary? Beats { get; internal init; }

    /// <summary>
    /// The steady segments, if the state changes. If one of them <see cref="SteadySegment.IsAnalyzed"/>, every result
    /// but the table and the counts of beats is that segment's.
    /// </summary>
    public IReadOnlyList<SteadySegment> Segments { get; internal init; } = [];

    /// <summary>The number of isolated impossible samples that were treated as gaps.</summary>
    public int OutlierCount { get; internal init; }

    /// <summary>The pressure of the rig at rest, if the floor was taken from that.</summary>
    internal double? RestingPressureMmHg { get; init; }

    /// <summary>The mean flow over whole beats.</summary>
    public double? FlowLPerMin { get; internal init; }

    /// <summary>The mean volume that passes the probe in one beat.</summary>
    public double? StrokeMl { get; internal init; }

    /// <summary>The fall of pressure in diastole.</summary>
    public Decay? Decay { get; internal init; }

    /// <summary>The least-squares fit of each model. An outflow gives only the twin's two-element fit.</summary>
    public IReadOnlyDictionary<WindkesselKind, ModelFit?> Fits { get; internal init; } = ModelFit.CreateEmptyFits();

    /// <summary>The model whose R and C sum the recording up: wk3 if it is there, or else the best that is.</summary>
    public WindkesselKind? Headline => Fits.Where(fit => fit.Value is not null)
        .OrderBy(fit => (fit.Key != WindkesselKind.Wk3, fit.Value!.Rank)).Select(fit => (WindkesselKind?)fit.Key)
        .FirstOrDefault();

    /// <summary>The samples behind <see cref="Fits"/>.</summary>
    public FittedSamples? Fitted { get; internal init; }

    /// <summary>Compliance by the methods that need no search.</summary>
    public IReadOnlyDictionary<EstimateMethod, Estimate> Estimates { get; internal init; } =
        new Dictionary<EstimateMethod, Estimate>();

    /// <summary>The three-element and the parallel model with a compliance that depends on pressure.</summary>
    public IReadOnlyDictionary<WindkesselKind, NonlinearFit> Nonlinear { get; internal init; } =
        new Dictionary<WindkesselKind, NonlinearFit>();

    /// <summary>The input impedance, from zero frequency upwards.</summary>
    public IReadOnlyList<ImpedancePoint>? Impedance { get; internal init; }

    /// <summary>The parameters of each method, and how well they rebuild pressure and flow.</summary>
    public IReadOnlyList<Reconstruction> Reconstructions { get; internal init; } = [];

    /// <summary>The best three-element model, as a boundary condition.</summary>
    public RcrBoundary? Rcr { get; internal init; }

    /// <summary>The forward and reflected waves, and the augmentation indices.</summary>
    public WaveSeparation? Waves { get; internal init; }

    /// <summary>Augmentation from the pressure's own shape.</summary>
    public Shoulder? Shoulder { get; internal init; }

    /// <summary>The mean of the beats of the usual length.</summary>
    public AveragedBeat? AveragedBeat { get; internal init; }

    /// <summary>Null without a distal pressure.</summary>
    internal Transit? Transit { get; init; }

    /// <summary>Null with neither an inflow nor a ventricle's pressure.</summary>
    internal ValveIndices? Valve { get; init; }

    /// <summary>The results that are absent, each with its reason.</summary>
    public IReadOnlyList<Omission> LeftOut { get; internal init; } = [];

    /// <summary>What may make a result misleading.</summary>
    public IReadOnlyList<string> Warnings => [.. LocalizedWarnings.Select(warning => warning.ToString())];

    internal IReadOnlyList<Message> LocalizedWarnings { get; init; } = [];

    /// <summary>Those of the <see cref="Warnings"/> that are about the fits, each with its code and values.</summary>
    public IReadOnlyList<FitDiagnostic> Findings { get; internal init; } = [];

    /// <summary>Analyses a recording, in time and memory that are linear in its length.</summary>
    /// <param name="pressure">In mmHg.</param>
    /// <param name="flow">In mL/s, at any rate; null if none was measured.</param>
    /// <param name="progress">Receives the completed fraction.</param>
    public static ArterialAnalysis Of(
        Signal pressure, Signal? flow = null, AnalysisOptions? options = null, Action<double>? progress = null,
        CancellationToken cancellation = default) =>
        new RecordingPreprocessor(
            pressure, flow, options ?? new AnalysisOptions(), new AnalysisContext(progress, cancellation))
            .RunAnalysis();

    /// <summary>
    /// Finds parameters from an impedance spectrum alone, and evaluates them under the textbook inflow.
    /// </summary>
    /// <param name="spectrum">In rising frequency: zero, and at least two more. Each modulus is positive.</param>
    public static ArterialAnalysis Of(IReadOnlyList<ImpedancePoint> spectrum) =>
        SpectrumAnalyzer.AnalyzeSpectrum(spectrum);
}
