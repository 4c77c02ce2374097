using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Analysis;

/// <summary>
/// Fits the four models to whole beats, ranks them, and finds the elements that the data do not determine.
/// </summary>
internal sealed class ModelFitter(FitSamples samples, HeldValues held, FitValidator validator, AnalysisContext context)
{
    /// <summary>The skips every sample, after the search on the pilot.</summary>
    public const int FinalIterationCount = 12;
    public const double FinalTolerance = 1e-6;

    // An element is determined if it lowers the simpler model's residual by this much, passes the likelihood-ratio
    // test at 1 %, and is known to half its value.
    private const double MinGainFraction = 0.01;
    private const double MinGainMmHg = 0.02;
    private const double MinChiSquared = 6.63;
    private const double MaxRelativeError = 0.5;

    private const int MinPointCountForL = 40;

    private static readonly string[] ElementNames = ["R", "C", "Zc", "L"];

    private readonly Dictionary<WindkesselKind, FitUncertainty> _uncertainties = [];

    /// <summary>The best model of each kind, with every element, determined or not.</summary>
    public Dictionary<WindkesselKind, WindkesselFit> BestFits { get; } = [];

    /// <summary>The fits; null unless the mean flow is positive and the mean pressure is above the floor.</summary>
    public Dictionary<WindkesselKind, ModelFit?>? FitAll(AveragedBeat beat)
    {
        foreach (var kind in Enum.GetValues<WindkesselKind>())
        {
            if (FitModel(kind) is not { } fit)
            {
                return null;
            }

            BestFits[kind] = fit;
            if (kind == Wk4p && held is { R: null, C: null, L: null } && IsIneffective(kind, 3))
            {
                // Of all the parallel models that do no better than wk3, this is the one that equals it.
                BestFits[kind] = BestFits[Wk3] with { Model = FitSearch.ToParallelModel(BestFits[Wk3].Model) };
            }

            _uncertainties[kind] = FitUncertainty.EstimateErrors(BestFits[kind], samples.All, GetFreeColumns(kind));
            context.ReportProgress(0.3 + 0.12 * (int)kind);
        }

        // Two residuals that differ by less than any sensor could show are the same.
        var independent = _uncertainties[BestFits.MinBy(fit => fit.Value.RmsMmHg).Key].IndependentSamples;
        var aic = BestFits.Keys.ToDictionary(kind => kind, kind => 2 * GetFittedFlags(kind).Count(fitted => fitted)
            + 2 * independent * Math.Log(double.Hypot(BestFits[GetEffectiveKind(kind)].RmsMmHg, MinGainMmHg)));
        return BestFits.Keys.ToDictionary(kind => kind, ModelFit? (kind) => CreateModelFit(kind, beat) with
        {
            DeltaAic = aic[kind] - aic.Values.Min(),
            Rank = 1 + aic.Count(other => other.Value < aic[kind] || (other.Value == aic[kind] && other.Key < kind)),
        });
    }

    private WindkesselFit? FitModel(WindkesselKind kind)
    {
        var fit = new FitSearch(samples.Pilot, held, context.Cancellation).FindFit(kind);
        var final = new FitSearch(samples.All, held, context.Cancellation)
        {
            MaxIterations = FinalIterationCount,
            Tolerance = FinalTolerance,
        };
        return fit is null || samples.Pilot == samples.All ? fit : final.RefineFit(fit.Model, fit.FloorMmHg);
    }

    private bool[] GetFittedFlags(WindkesselKind kind) =>
    [
        held.R is null, held.C is null, kind.HasZc() && held.Zc is null, kind.HasL() && held.L is null,
        held.FloorMmHg is null,
    ];

    private double[] GetFreeColumns(WindkesselKind kind) =>
        [.. GetFittedFlags(kind).Select((fitted, column) => fitted && !IsIneffective(kind, column) ? 1.0 : 0)];

    /// <summary>
    /// Noise averages out over the beats, but a misfit that each of them repeats does not. So an error is at least
    /// that of the averaged beat alone, and the validator's bias is added to it.
    /// </summary>
    private double[] GetTotalErrors(WindkesselKind kind, AveragedBeat beat)
    {
        FitSegment averaged = new(new Signal(beat.PressureMmHg.ToArray(), 1 / beat.Interval), beat.FlowSignal);
        var repeated = FitUncertainty.EstimateErrors(BestFits[kind], [averaged], GetFreeColumns(kind)).Errors;
        var (r, c, zc) = validator.EstimateBias(BestFits[kind].Model, BestFits[kind].FloorMmHg);

        // An L trades against C if the data have little use for it, or too few samples to show a flow's slope.
        var tradeOff = kind.HasL() && (IsRedundant(kind, 3) || beat.PressureMmHg.Count < MinPointCountForL)
            ? BestFits[Wk3].Model.C / BestFits[kind].Model.C - 1
            : 0;
        double[] bias = [double.Hypot(r, samples.MeanFlowError), double.Hypot(c, tradeOff / 2), zc, 0, 0];
        return
        [
            .. _uncertainties[kind].Errors.Select((error, i) =>
                double.Hypot(double.IsFinite(repeated[i]) ? Math.Max(error, repeated[i]) : error, bias[i])),
        ];
    }

    /// <summary>Whether the model does no better with Zc, or with L, than the simpler one does without.</summary>
    private bool IsIneffective(WindkesselKind kind, int column) =>
        column is 2 or 3 && BestFits[GetKindWithout(column)].RmsMmHg is var simpler
        && simpler - BestFits[kind].RmsMmHg < Math.Max(MinGainFraction * simpler, MinGainMmHg);

    /// <summary>
    /// The model without the fitted elements that are redundant, so that they do not affect its rank.
    /// </summary>
    private WindkesselKind GetEffectiveKind(WindkesselKind kind) =>
        GetFittedFlags(kind)[2] && IsIneffective(kind, 2) ? Wk2 : GetFittedFlags(kind)[3] && IsIneffective(kind, 3)
            ? Wk3 : kind;

    private bool IsRedundant(WindkesselKind kind, int column) =>
        column is 2 or 3
            && (IsIneffective(kind, column) || GetChiSquared(kind, GetKindWithout(column)) < MinChiSquared);

    private double GetChiSquared(WindkesselKind kind, WindkesselKind simpler) =>
        2 * _uncertainties[simpler].IndependentSamples * Math.Log(BestFits[simpler].RmsMmHg / BestFits[kind].RmsMmHg);

    private static WindkesselKind GetKindWithout(int column) => column == 2 ? Wk2 : Wk3;

    private ModelFit CreateModelFit(WindkesselKind kind, AveragedBeat beat)
    {
        var (model, floor, rms) = (BestFits[kind].Model, BestFits[kind].FloorMmHg, BestFits[kind].RmsMmHg);
        var (fitted, errors) = (GetFittedFlags(kind), GetTotalErrors(kind, beat));
        double[] values = [model.R, model.C, model.Zc, model.L];
        int[] unknown =
        [
            .. Enumerable.Range(0, 4)
                .Where(
                    i => fitted[i] && (IsRedundant(kind, i) || !(_uncertainties[kind].Errors[i] < MaxRelativeError))),
        ];
        var delayNote = kind == Wk3 ? validator.PossibleDelay?.LocalizedMessage : null;
        Message[] notes = [.. unknown.Select(DescribeElement).Append(delayNote).OfType<Message>()];
        return new ModelFit(GetValue(0), GetValue(1), GetValue(2), GetValue(3), floor, rms)
        {
            StandardErrors = new(GetError(0), GetError(1), GetError(2), GetError(3), fitted[4] ? errors[4] : null),
            NotIdentifiable = [.. unknown.Select(i => ElementNames[i].ToLowerInvariant())],
            LocalizedNote = notes is [] ? null : Message.Join(" ", notes),
            PressureMmHg = [.. model.Settle(beat.FlowSignal).Values.ToArray().Select(pressure => pressure + floor)],
        };

        double? GetValue(int i) => values[i] > 0 && !unknown.Contains(i) ? values[i] : null;

        double? GetError(int i) => fitted[i] ? GetValue(i) * errors[i] : null;

        Message DescribeElement(int i) => IsRedundant(kind, i)
            ? AnalysisMessages.RedundantElement(ElementNames[i], GetKindWithout(i).ToKebabCase())
            : AnalysisMessages.UncertainElement(ElementNames[i]);
    }
}
