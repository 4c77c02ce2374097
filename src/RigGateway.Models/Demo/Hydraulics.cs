namespace RigGateway.Models.Demo;

/// <summary>
/// The demo rig's water: a membrane pump between one-way valves, a chamber and a tap. Air pushes the membrane until its
/// stretch and the chamber's pressure hold it, and vacuum draws it back, so the stroke depends on the air, the load and
/// the time to refill. The twin assumes none of this.
/// </summary>
internal sealed class Hydraulics
{
    public const double StepSeconds = 0.001;

    public const double RestingPressureMmHg = 0;

    private const double AirMmHg = 358;
    private const double Vacuum = -0.3;
    private const double AirLineSeconds = 0.035;
    private const double RefillSeconds = 0.15;
    private const double MembraneMmHgPerMl = 2.6;
    private const double OutletResistance = 0.22;

    // Between the transducer and the chamber's air, so that the rig is not exactly a two-element Windkessel.
    private const double NeckResistance = 0.012;

    private double _drive = Vacuum;
    private double _expelledMl;
    private double _chamberMmHg = RestingPressureMmHg;

    public double InflowMlPerS { get; private set; }

    public double OutflowMlPerS { get; private set; }

    public double PressureMmHg => _chamberMmHg + NeckResistance * InflowMlPerS;

    /// <param name="air">The air pressure, as a fraction of normal.</param>
    public void AdvanceStep(bool systole, double air, double resistance, double compliance)
    {
        _drive += ((systole ? 1 : Vacuum) - _drive) * StepSeconds / AirLineSeconds;
        InflowMlPerS = Math.Max(
            0, (_drive * air * AirMmHg - MembraneMmHgPerMl * _expelledMl - _chamberMmHg) / OutletResistance);
        OutflowMlPerS = (_chamberMmHg - RestingPressureMmHg) / resistance;
        var refillMlPerS = Math.Max(0, _drive / Vacuum) * _expelledMl / RefillSeconds;
        _expelledMl += (InflowMlPerS - refillMlPerS) * StepSeconds;
        _chamberMmHg += (InflowMlPerS - OutflowMlPerS) / compliance * StepSeconds;
    }
}
