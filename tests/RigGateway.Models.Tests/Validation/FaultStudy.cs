using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Twin;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Validation;

/// <summary>An R or a C as the user sees it, beside the truth.</summary>
internal sealed record ReportedValue(string Name, double Value, double? Error, double Truth)
{
    public double Off => Math.Abs(Value - Truth);

    public bool IsRight => Off <= Math.Max(0.1 * Truth, 3 * (Error ?? 0));
}

/// <summary>What came of one rig.</summary>
/// <param name="GetReportedValues">Every R and C, the headline's first.</param>
/// <param name="Warning">The warning, if a value is unreliable or the headline lacks R or C.</param>
internal sealed record Trial(FaultyRig Rig, IReadOnlyList<ReportedValue> GetReportedValues, string? Warning)
{
    /// <summary>Whether a change of state was detected, so that only one segment was analysed.</summary>
    public bool HasSegments { get; init; }

    public bool Misleads => Warning is null && !GetReportedValues.All(value => value.IsRight);
}

/// <summary>Counts how often an R or a C is wrong with no warning, and how often a clean signal gets one.</summary>
internal sealed class FaultStudy(IEnumerable<Trial> trials)
{
    /// <summary>The validator was tuned on seeds below this one, and is reported on those from it.</summary>
    public const int FirstSeed = 120_000;

    public IReadOnlyList<Trial> Trials { get; } = [.. trials];

    public IReadOnlyList<Trial> Clean => [.. Trials.Where(trial => trial.Rig.InjectedFault == InjectedFault.None)];

    public IReadOnlyList<Trial> Faulty => [.. Trials.Where(trial => trial.Rig.InjectedFault != InjectedFault.None)];

    public static FaultStudy RunOnFiles(int firstSeed, int count) =>
        new(Enumerable.Range(firstSeed, count).Select(
            seed => AnalyzeFile(FaultyRig.CreateRandom(seed, outflowFraction: 0.25))));

    public static FaultStudy RunOnTwin(int firstSeed, int count) =>
        new(Enumerable.Range(firstSeed, count).Select(
            seed => RunTwin(FaultyRig.CreateRandom(seed, outflowFraction: 0.7))));

    /// <summary>The part of the headlines' values with a ± and no warning that lie within so many times it.</summary>
    public double GetCoverage(string name, double times) => Trials.Where(trial => trial.Warning is null)
        .SelectMany(trial => trial.GetReportedValues.Take(2)).Where(
            value => value.Name == name && value.Error is not null)
        .Select(value => value.Off <= times * value.Error ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();

    /// <summary>A file starts in the steady state, and its floor is given unless that is the flaw.</summary>
    private static Trial AnalyzeFile(FaultyRig rig)
    {
        var traits = rig.Traits;
        var running = new SimulatedRig(traits, rig.Seed).RunSeconds(20.3, isObserved: false);
        var (pressure, flow) = running.RecordSignals(rig.Seconds * (rig.Change?.Fraction ?? 1));
        var changeTime = running.Time;
        if (rig.Change is var (changed, fraction))
        {
            (pressure, flow) = running.ChangeTraits(_ => changed).RecordSignals(rig.Seconds * (1 - fraction));
        }

        var actual = ArterialAnalysis.Of(pressure, flow, new AnalysisOptions
        {
            FlowPosition = traits.Told ?? traits.Probe,
            FloorMmHg = traits.Probe == FlowPosition.Outflow && rig.InjectedFault != InjectedFault.NeverAtRest
                ? traits.Floor : null,
        });
        var segment = actual.Segments.FirstOrDefault(item => item.IsAnalyzed);
        var states = GetDescribedStates(rig, segment, changeTime);
        var warning = actual.Warnings.FirstOrDefault(
            text => segment is null || text != actual.Findings.Single(item => item.Code == "state-change").Message);
        var fits = actual.Fits.Where(fit => fit.Value is not null).OrderBy(fit => fit.Key != actual.Headline).ToList();
        return new Trial(
            rig,
            [
                .. states.SelectMany(state => fits.SelectMany(fit => GetReportedValues(
                    state, fit.Key, fit.Value!.R, fit.Value.StandardErrors.R, fit.Value.C,
                    fit.Value.StandardErrors.C))),
            ],
            warning ?? (fits is [{ Value: { R: not null, C: not null } }, ..] ? null : "R or C is left out."))
        { HasSegments = segment is not null };
    }

    /// <summary>
    /// The settings that the results must match, the main one first: those of the analysed segment's middle, or both
    /// where a change went unnoticed. So selecting a segment does not count as a warning.
    /// </summary>
    private static RigTraits[] GetDescribedStates(FaultyRig rig, SteadySegment? segment, double changeTime) =>
        rig.Change is not var (changed, fraction) ? [rig.Traits]
        : segment is not null ? [(segment.From + segment.To) / 2 < changeTime ? rig.Traits : changed]
        : fraction > 0.5 ? [rig.Traits, changed]
        : [changed, rig.Traits];

    /// <summary>The twin is read once, at the end. Half of the twins at an inflow are wk3.</summary>
    private static Trial RunTwin(FaultyRig rig)
    {
        var (traits, running) = (rig.Traits, new SimulatedRig(rig.Traits, rig.Seed));
        var kind = traits.Probe == FlowPosition.Inflow && rig.Seed / FaultyRig.CycleLength % 2 == 0
            ? WindkesselKind.Wk3
            : default;
        running.Twin.UseModel(kind);
        _ = rig.InjectedFault == InjectedFault.NeverAtRest ? running.RunSeconds(15.3, isObserved: false)
            : running.RunAtRest(2);
        running.RunSeconds(rig.Seconds * (rig.Change?.Fraction ?? 1));
        if (rig.Change is var (changed, _))
        {
            // The twin promises the new values within ten beats.
            running.ChangeTraits(_ => traits = changed).RunBeats(10);
        }

        var state = running.Twin.State;
        return new Trial(
            rig,
            [.. GetReportedValues(
                traits, state.Zc is null ? default : kind, state.R, null, state.C, state.CUncertainty)],
            state.Warnings.Count > 0 || state.R is null || state.C is null ? state.Reason?.ToString() : null);
    }

    /// <summary>In wk2 and wk4p the mean flow meets R alone, so their R is the rig's R and Zc together.</summary>
    private static IEnumerable<ReportedValue> GetReportedValues(
        RigTraits truth, WindkesselKind kind, double? r, double? rError, double? c, double? cError)
    {
        var resistance = truth.R + (kind is WindkesselKind.Wk2 or WindkesselKind.Wk4p ? truth.Zc : 0);
        return new ReportedValue[]
        { new("R", r ?? double.NaN, rError, resistance), new("C", c ?? double.NaN, cError, truth.C) }
            .Where(shown => !double.IsNaN(shown.Value));
    }
}
