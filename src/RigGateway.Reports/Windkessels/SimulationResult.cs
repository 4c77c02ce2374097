using RigGateway.Models.Analysis;
using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;

namespace RigGateway.Reports.Windkessels;

/// <summary>A simulation's parameters and its last beat, as JSON. An element that the model lacks is null.</summary>
internal sealed class SimulationResult(Simulation simulation)
{
    private readonly BloodPressure _beat = simulation.GetLastBeat();

    public WindkesselKind Model => simulation.Model.Kind;

    public bool Simulated { get; } = true;

    public double SystolicMmHg => _beat.SystolicMmHg;

    public double DiastolicMmHg => _beat.DiastolicMmHg;

    public double MeanMmHg => _beat.MeanMmHg;

    public double PulseMmHg => SystolicMmHg - DiastolicMmHg;

    public double CardiacOutputLMin => simulation.Inflow.CardiacOutputLPerMin;

    public double StrokeMl => simulation.Inflow.StrokeMl;

    public double TauS => simulation.Model.TimeConstant;

    /// <summary>The input impedance at the heart rate.</summary>
    public ImpedancePoint Impedance => ImpedancePoint.Create(simulation.Model, Bpm / 60);

    public double Bpm => simulation.Inflow.Bpm;

    public double Duty => simulation.Inflow.Duty;

    public double PeakFlow => simulation.Inflow.PeakMlPerS;

    public double R => simulation.Model.R;

    public double C => simulation.Model.C;

    public double? Zc => Model.HasZc() ? RoundMinimalToZero(simulation.Model.Zc) : null;

    public double? L => Model.HasL() ? RoundMinimalToZero(simulation.Model.L) : null;

    public double FloorMmHg => simulation.FloorMmHg;

    public int? Cycles => P0MmHg is null ? null : simulation.Cycles;

    public double? P0MmHg => simulation.StartMmHg;

    private static double RoundMinimalToZero(double value) => value > Windkessel.MinElement ? value : 0;
}
