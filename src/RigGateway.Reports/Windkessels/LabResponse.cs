using MathNet.Numerics;
using RigGateway.Models.Analysis;

namespace RigGateway.Reports.Windkessels;

/// <summary>Curves of models that share their parameters. Only the requested curves are set.</summary>
/// <param name="X">Seconds, or Hz for an impedance.</param>
internal sealed record LabResponse(float[] X, LabModel[] Models)
{
    private const int PointsPerBeat = 160;
    private const int MaxPointCount = 800;

    public float[]? Inflow { get; init; }

    /// <summary>The seconds from the end of ejection to three time constants later.</summary>
    public float[]? DecayX { get; init; }

    /// <summary>The pressure in the compliance at those times, if no further beat came.</summary>
    public float[]? DecayMmHg { get; init; }

    public static LabResponse CreateBeats(Simulation[] simulations)
    {
        var first = simulations[0];
        var times = first.GetTimes(Math.Min(PointsPerBeat, MaxPointCount / first.Cycles), first.Cycles);
        return new LabResponse(
            ToFloats(times), Array.ConvertAll(simulations, simulation => new LabModel(new(simulation))
            {
                Pressure = SampleCurve(times, simulation.GetPressureAt),
                Outflow = SampleCurve(times, simulation.GetOutflowAt),
            }))
        {
            Inflow = SampleCurve(times, first.Inflow.At),
        };
    }

    public static LabResponse CreateDecay(Simulation[] simulations)
    {
        var first = simulations[0];
        var times =
            Generate.LinearSpaced(61, first.Inflow.Systole, first.Inflow.Systole + 3 * first.Model.TimeConstant);
        return CreateBeats(simulations) with
        { DecayX = ToFloats(times), DecayMmHg = SampleCurve(times, first.GetDecayAt) };
    }

    public static LabResponse CreateBode(Simulation[] simulations) =>
        CreateImpedances(simulations, Generate.LogSpaced(161, -2, 2));

    // From 0 to 20 Hz, closer together where the modulus falls.
    public static LabResponse CreateLinear(Simulation[] simulations) =>
        CreateImpedances(
            simulations, Generate.LinearSpacedMap(161, 0, 1, fraction => 20 * fraction * fraction * fraction));

    private static LabResponse CreateImpedances(Simulation[] simulations, double[] frequencies) =>
        new(ToFloats(frequencies), Array.ConvertAll(simulations, simulation => new LabModel(new(simulation))
        {
            Modulus = SampleCurve(frequencies, hz => ImpedancePoint.Create(simulation.Model, hz).Modulus),
            PhaseDeg = SampleCurve(frequencies, hz => ImpedancePoint.Create(simulation.Model, hz).PhaseDeg),
        }));

    private static float[] ToFloats(double[] xs) => Array.ConvertAll(xs, x => (float)x);

    /// <summary>Five figures are more than a screen shows, and a class shares one Wi-Fi.</summary>
    private static float[] SampleCurve(double[] xs, Func<double, double> curve) =>
        Array.ConvertAll(xs, x => (float)curve(x).RoundToFigures(5));
}

/// <param name="Beat">What <c>simulate --json</c> prints.</param>
internal sealed record LabModel(SimulationResult Beat)
{
    public float[]? Pressure { get; init; }

    public float[]? Outflow { get; init; }

    public float[]? Modulus { get; init; }

    public float[]? PhaseDeg { get; init; }
}
