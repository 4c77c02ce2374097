using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Analysis;

public class ComplianceOptimizerTests
{
    private static readonly Windkessel Truth = new(WindkesselKind.Wk3, r: 1.1, c: 1.4, zc: 0.06);

    [Theory]
    [InlineData(0.02)]
    [InlineData(30)]
    public void With_the_true_resistances_it_is_the_true_C_whatever_the_rule_gave(double c)
    {
        var rule = Reconstruction.Create(
            ParameterSource.PhelpsMinimum, new(WindkesselKind.Wk3, Truth.R, c, Truth.Zc), CreateBeat(floor: 12), 12);

        TestSignals.AssertNear(Truth.C, rule.BestC, 0.002);
        Assert.InRange(rule.BestRmsMmHg!.Value, 0, 0.05);
    }

    [Fact]
    public void A_pressure_that_Zc_alone_explains_has_none()
    {
        var flow = CreateBeat(floor: 0).Flow;
        var beat = new AveragedBeat(1, 0.8, [.. flow.Select(q => 90 + Truth.Zc * q)], flow);

        Assert.Null(ComplianceOptimizer.FindBestModel(Truth, beat));
    }

    private static AveragedBeat CreateBeat(double floor)
    {
        var (pressure, flow) = TestSignals.RecordModel(Truth, seconds: 0.8, floor: floor);
        return new AveragedBeat(1, 0.8, pressure.Values.ToArray(), flow.Values.ToArray());
    }
}
