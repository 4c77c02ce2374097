using MathNet.Numerics.Statistics;
using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Analysis;

public class FitTests
{
    [Theory]
    [InlineData(Wk2)]
    [InlineData(Wk3)]
    [InlineData(Wk4s)]
    [InlineData(Wk4p)]
    public void The_true_model_ranks_first_and_its_elements_are_recovered(WindkesselKind kind)
    {
        var truth = new Windkessel(kind, 1.1, 1.3, 0.06, 0.003);
        var (pressure, flow) = RecordModel(truth);

        var fit = ArterialAnalysis.Of(pressure.WithNoise(0.3, seed: 1), flow).Fits[kind]!;

        Assert.InRange(fit.DeltaAic!.Value, 0, 2);
        Assert.Empty(fit.NotIdentifiable);
        AssertNear(1.1, fit.R, 0.005);
        AssertNear(1.3, fit.C, 0.01);
        AssertNear(truth.Zc, fit.Zc ?? 0, 0.02);
        AssertNear(truth.L, fit.L ?? 0, 0.03);
        AssertNear(0.3, fit.RmsMmHg, 0.15);
    }

    [Fact]
    public void Elements_that_the_data_have_no_use_for_are_not_identifiable()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3));

        var fits = ArterialAnalysis.Of(pressure.WithNoise(0.5, seed: 2), flow).Fits;

        Assert.All([fits[Wk4s]!, fits[Wk4p]!], fit => Assert.Equal(["l"], fit.NotIdentifiable));
        Assert.Null(fits[Wk4p]!.L);
        AssertNear(1.05, fits[Wk4p]!.R, 0.005);
        AssertNear(1 / 1.05, fits[Wk4p]!.C, 0.01);
    }

    [Fact]
    public void Standard_errors_match_the_scatter_of_repeats_under_correlated_noise()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), seconds: 24, rateHz: 100);
        var errors = new List<double[]>();
        var models = new List<Windkessel>();
        for (var seed = 0; seed < 60; seed++)
        {
            var noisy = pressure.WithNoise(2, seed, retained: 0.95);
            var fit = WindkesselFit.Find(Wk3, noisy, flow)!;
            models.Add(fit.Model);
            errors.Add(FitUncertainty.EstimateErrors(fit, [new FitSegment(noisy, flow)], [1, 1, 1, 0, 0]).Errors);
        }

        // Taken as independent, these residuals would give R a sixth of its true error.
        AssertNear(
            models.Select(model => Math.Log(model.R)).StandardDeviation(), errors.Average(error => error[0]), 0.3);
        AssertNear(
            models.Select(model => Math.Log(model.C)).StandardDeviation(), errors.Average(error => error[1]), 0.3);
        AssertNear(
            models.Select(model => Math.Log(model.Zc)).StandardDeviation(), errors.Average(error => error[2]), 0.3);
    }

    [Fact]
    public void A_held_element_and_a_given_floor_are_kept()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), floor: 20);

        var fit = ArterialAnalysis.Of(pressure, flow, new() { Zc = 0.05, FloorMmHg = 20 }).Fits[Wk3]!;

        Assert.Equal((0.05, null, 20), (fit.Zc, fit.StandardErrors.Zc, fit.FloorMmHg));
        AssertNear(1, fit.R, 0.002);
        AssertNear(1, fit.C, 0.002);
    }

    [Fact]
    public void The_floor_is_fitted_on_request()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), floor: 20);

        var analysis = ArterialAnalysis.Of(pressure, flow, new() { FitFloor = true });

        AssertNear(20, analysis.Fits[Wk3]!.FloorMmHg, 0.02);
        AssertNear(1, analysis.Decay!.TauS, 0.01);
    }

    [Fact]
    public void Gaps_and_flushes_are_left_out_of_the_fit()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), seconds: 30);

        var analysis = ArterialAnalysis.Of(
            pressure.MapSamples((t, p) => t is > 5 and < 7 ? double.NaN : t is > 12 and < 13.5 ? 300 : p),
            flow.MapSamples((t, q) => t is > 21 and < 21.1 ? double.NaN : q));

        Assert.Equal(4, analysis.Fitted!.Stretches);
        AssertNear(1, analysis.Fits[Wk3]!.C, 0.005);
        Assert.InRange(analysis.Fits[Wk3]!.RmsMmHg!.Value, 0, 0.1);
    }

    [Fact]
    public void A_long_recording_is_fitted_on_every_sample()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), seconds: 400, rateHz: 100);

        // The pilot's first piece begins at 33 s, so it sees none of this.
        var raised = pressure.MapSamples((t, p) => p + (t < 20 ? 20 * Math.Pow(double.SinPi(t / 20), 2) : 0));
        var (fit, direct) = (ArterialAnalysis.Of(raised, flow).Fits[Wk3]!, WindkesselFit.Find(Wk3, raised, flow)!);

        AssertNear(1.005, fit.R, 0.001);
        AssertNear(direct.Model.C, fit.C, 0.001);
        AssertNear(direct.RmsMmHg, fit.RmsMmHg, 0.001);
    }

    [Fact]
    public void A_flow_at_another_rate_gives_the_same_model()
    {
        var (pressure, _) = RecordModel(Windkessel.CreateTextbook(Wk3));

        var fit = ArterialAnalysis.Of(pressure, SampleFunction(Inflow.At, 8.3, rateHz: 333)).Fits[Wk3]!;

        AssertNear(1, fit.C, 0.005);
        AssertNear(0.05, fit.Zc, 0.01);
    }

    [Theory]
    [InlineData(Wk3)]
    [InlineData(Wk4p)]
    public void A_stiffening_compliance_is_recovered(WindkesselKind kind)
    {
        const double A = 3, B = 0.011, Zc = 0.05, L = 0.004, Step = 1e-4;
        var (chamber, bypass, time) = (100.0, 100.0, -16.0);
        var pressure = SampleFunction(
            until =>
            {
                for (; time < until - Step / 2; time += Step)
                {
                    chamber += Step * (Inflow.At(time + Step / 2) - chamber) / (A * Math.Exp(-B * chamber));
                    bypass += Step * (Inflow.At(time + Step / 2) - bypass) * Zc / L;
                }

                return chamber + Zc * (Inflow.At(until) - (kind == Wk4p ? bypass : 0));
            },
            seconds: 8);

        var fit = ArterialAnalysis.Of(pressure, SampleFunction(Inflow.At, 8)).Nonlinear[kind];

        AssertNear(A, fit.A, 0.02);
        AssertNear(B, fit.B, 0.02);
        AssertNear(Zc, fit.Zc, 0.02);
        Assert.InRange(fit.RmsMmHg, 0, 0.1 * fit.LinearRmsMmHg);
        Assert.All(fit.ComplianceMlPerMmHg, c => Assert.InRange(c, A * Math.Exp(-B * 145), A * Math.Exp(-B * 70)));
    }
}
