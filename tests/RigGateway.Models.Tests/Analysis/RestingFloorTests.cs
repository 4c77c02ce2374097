using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Twin;
using static RigGateway.Models.Tests.Analysis.TestSignals;

namespace RigGateway.Models.Tests.Analysis;

public class RestingFloorTests
{
    [Theory]
    [InlineData(FlowPosition.Outflow, 10, 0.1)]
    [InlineData(FlowPosition.Inflow, 100, 0)]
    public void A_rest_after_the_beats_gives_the_floor(FlowPosition probe, double flowHz, double flowWidth)
    {
        var rig = new SimulatedRig(
            new() { Floor = 70, R = 0.7, Probe = probe, FlowHz = flowHz, FlowWidth = flowWidth });
        rig.RunSeconds(20, isObserved: false).RecordSignals(15);
        var (pressure, flow) = rig.ChangeTraits(traits => traits with { Pumping = false }).RecordSignals(12);

        var analysis = ArterialAnalysis.Of(pressure, flow, new() { FlowPosition = probe });

        var fit = analysis.Fits[analysis.Headline!.Value]!;
        Assert.Empty(analysis.Warnings);
        Assert.Equal(70, fit.FloorMmHg!.Value, 0.5);
        AssertNear(0.7, fit.R, 0.015);
    }

    [Theory]
    [InlineData(70, false)]
    [InlineData(190, true)]
    public void A_known_rest_is_used_unless_it_lies_above_the_beats(double restMmHg, bool expectsEstimate)
    {
        var (pressure, flow) =
            new SimulatedRig(new() { Floor = 70, R = 0.7 }).RunSeconds(20, isObserved: false).RecordSignals(20);

        var analysis = ArterialAnalysis.Of(
            pressure, flow, new() { FlowPosition = FlowPosition.Outflow, Rests = [new RestSample(0, restMmHg)] });

        Assert.Equal(expectsEstimate, analysis.Findings.Any(finding => finding.Code == "estimated-floor"));
        AssertNear(0.7, analysis.Fits[analysis.Headline!.Value]!.R, expectsEstimate ? 0.1 : 0.01);
    }
}
