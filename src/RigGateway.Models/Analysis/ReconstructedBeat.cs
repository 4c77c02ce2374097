using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>A model's reconstruction of a beat: its pressure from its flow, and its flow from its pressure.</summary>
internal sealed record ReconstructedBeat(Windkessel Model, AveragedBeat Beat, double FloorMmHg)
{
    public double[] ComputePressure() =>
        Array.ConvertAll(
            Harmonics.ApplyGain(Beat.Flow, order => Model.GetImpedance(order / Beat.Period)), head => head + FloorMmHg);

    public double[] ComputeFlow() => Harmonics.ApplyGain(
        [.. Beat.PressureMmHg.Select(pressure => pressure - FloorMmHg)],
        order => 1 / Model.GetImpedance(order / Beat.Period));

    public ReconstructionErrors GetPressureErrors() =>
        ReconstructionErrors.Create(ComputePressure(), Beat.PressureMmHg, Beat.FindEjectionEnd());

    public ReconstructionErrors GetFlowErrors() =>
        ReconstructionErrors.Create(ComputeFlow(), Beat.Flow, Beat.FindEjectionEnd());
}
