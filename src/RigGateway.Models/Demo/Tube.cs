namespace RigGateway.Models.Demo;

/// <summary>
/// The demo rig's elastic tube, which leads from the chamber to a second transducer. A wave runs down it at a speed
/// that rises with stiffness, as one over the root of the compliance (Bramwell and Hill), and friction takes a little
/// pressure.
/// </summary>
internal sealed class Tube
{
    public const double LengthM = 0.6;

    private const double NominalSpeedMPerS = 6, NominalCompliance = 1.15;
    private const double Resistance = 0.03;

    // Longer than the delay at the greatest compliance.
    private readonly double[] _delayLine = new double[256];
    private int _newest;

    public double PressureMmHg { get; private set; }

    /// <summary>Call it after each step of the hydraulics.</summary>
    public void AdvanceStep(Hydraulics rig, double compliance)
    {
        _newest = (_newest + 1) % _delayLine.Length;
        _delayLine[_newest] = rig.PressureMmHg - Resistance * rig.OutflowMlPerS;
        var steps = LengthM / (NominalSpeedMPerS * Math.Sqrt(NominalCompliance / compliance)) / Hydraulics.StepSeconds;
        PressureMmHg = double.Lerp(GetDelayedPressure((int)steps), GetDelayedPressure((int)steps + 1), steps % 1);
    }

    private double GetDelayedPressure(int steps) =>
        _delayLine[(_newest - steps + _delayLine.Length) % _delayLine.Length];
}
