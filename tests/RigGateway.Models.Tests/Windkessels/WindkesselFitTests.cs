using CsCheck;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Windkessels;

public class WindkesselFitTests
{
    private static readonly TextbookInflow Textbook = new();
    private static readonly Signal Inflow = WindkesselTests.SampleFunction(Textbook.At, 600, 500);

    [Fact]
    public void Any_model_is_recovered_from_its_own_pressure()
    {
        var random = new Random(1);
        for (var i = 0; i < 200; i++)
        {
            var truth = new Windkessel(
                (WindkesselKind)(i % 4), DrawBetween(0.3, 4), DrawBetween(0.3, 3), DrawBetween(0.02, 0.2),
                DrawBetween(0.001, 0.01));

            var fit = WindkesselFit.Find(truth.Kind, SimulatePressure(truth), Inflow)!;

            AssertNear(truth, fit.Model, 0.01, 0.03);
        }

        double DrawBetween(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Theory]
    [InlineData("human-beat/beat_x20.csv", Wk2, 0.816, 1.66, 0, 0, 6.94)]
    [InlineData("human-beat/beat_x20.csv", Wk3, 0.780, 1.80, 0.0349, 0, 2.91)]
    [InlineData("human-beat/beat_x20.csv", Wk4p, 0.816, 1.238, 0.0571, 0.00571, 2.43)]
    [InlineData("pig/invivo.csv", Wk2, 3.774, 1.422, 0, 0, 8.78)]
    [InlineData("pig/invivo.csv", Wk3, 3.678, 1.462, 0.0948, 0, 5.56)]
    [InlineData("mock-loop/normovolemic.csv", Wk3, 1.016, 1.381, 0.0142, 0, 2.16)]
    public void Published_fits_are_reproduced(
        string file, WindkesselKind kind, double r, double c, double zc, double l, double rms)
    {
        var fit = WindkesselFit.Find(kind, PublicRecording.ReadPressure(file), PublicRecording.ReadFlow(file))!;

        AssertNear(new Windkessel(kind, r, c, zc, l), fit.Model, 0.03, 0.08);
        Assert.InRange(fit.RmsMmHg, 0, 1.01 * rms);
    }

    [Fact]
    public void A_held_value_is_kept_and_the_rest_are_fitted()
    {
        var truth = Windkessel.CreateTextbook(Wk3);

        var fit =
            WindkesselFit.Find(Wk3, SimulatePressure(truth, 70), Inflow, new HeldValues { C = 1, FloorMmHg = 70 })!;

        Assert.Equal(1, fit.Model.C);
        AssertNear(truth, fit.Model, 0.001, 0.001);
    }

    [Fact]
    public void The_floor_can_be_fitted()
    {
        var fit = WindkesselFit.Find(
            Wk3, SimulatePressure(Windkessel.CreateTextbook(Wk3), 70), Inflow, new HeldValues { FloorMmHg = null })!;

        Assert.Equal(70, fit.FloorMmHg, 0.5);
    }

    [Fact]
    public void Signals_that_begin_at_different_times_are_rejected() => Assert.Throws<ArgumentException>(() =>
        WindkesselFit.Find(
            Wk3, SimulatePressure(Windkessel.CreateTextbook(Wk3)),
            new Signal(Inflow.Values.ToArray(), Inflow.RateHz, start: 0.1)));

    [Fact]
    public void A_flow_that_runs_backwards_gives_no_fit() => Assert.Null(WindkesselFit.Find(
        Wk2, SimulatePressure(Windkessel.CreateTextbook(Wk2)),
        WindkesselTests.SampleFunction(t => -Textbook.At(t), 600, 500)));

    [Fact]
    public void Any_finite_signals_give_a_fit_or_none() =>
        Gen.Select(Gen.Double[-50, 500].Array[12], Gen.Double[-50, 500].Array[12], Gen.Enum<WindkesselKind>())
            .Select((pressure, flow, kind) => (Kind: kind, SimulatePressure: pressure, Flow: flow))
            .CheckProperty(100, input => Assert.True(
                WindkesselFit.Find(input.Kind, new Signal(input.SimulatePressure, 10), new Signal(input.Flow, 10))
                    is null or { RmsMmHg: >= 0 and < 1e4 }));

    [Theory]
    [MemberData(nameof(WindkesselTests.Kinds), MemberType = typeof(WindkesselTests))]
    public void The_Jacobian_matches_finite_differences(WindkesselKind kind)
    {
        const double DerivativeStep = 1e-6;
        var model = Windkessel.CreateTextbook(kind);
        var pressure = model.Settle(Inflow);
        var row = new double[FitResiduals.ColumnCount];
        for (var column = 0; column < 4; column++)
        {
            double[] e = [model.R, model.C, model.Zc, model.L];
            e[column] *= 1 + DerivativeStep;
            var residuals = new FitResiduals(new Windkessel(kind, e[0], e[1], e[2], e[3]), 0, pressure, Inflow);
            while (residuals.TryReadNext(row, out var residual))
            {
                Assert.Equal(-residual / DerivativeStep, row[column], 0.001);
            }
        }
    }

    private static Signal SimulatePressure(Windkessel model, double floor = 0) =>
        WindkesselTests.SampleFunction(t => floor + model.Settle(Textbook).PressureAt(t), Inflow.RateHz, Inflow.Count);

    private static void AssertNear(Windkessel expected, Windkessel actual, double rAndC, double zcAndL) => Assert.True(
        Math.Abs(actual.R - expected.R) <= rAndC * expected.R
        && Math.Abs(actual.C - expected.C) <= rAndC * expected.C
        && Math.Abs(actual.Zc - expected.Zc) <= zcAndL * expected.Zc
        && Math.Abs(actual.L - expected.L) <= zcAndL * expected.L,
        $"expected {expected}, found {actual}");
}
