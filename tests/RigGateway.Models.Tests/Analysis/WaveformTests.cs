using RigGateway.Models.Analysis;
using RigGateway.Models.Tests.Windkessels;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Analysis;

public class WaveformTests
{
    private const string Human = "human-beat/beat_x20.csv";

    [Theory]
    [InlineData(119.4, 79.4, PressureCategory.Normal)]
    [InlineData(120, 70, PressureCategory.Prehypertension)]
    [InlineData(110, 89, PressureCategory.Prehypertension)]
    [InlineData(139.5, 70, PressureCategory.Stage1)]
    [InlineData(159, 99, PressureCategory.Stage1)]
    [InlineData(130, 100, PressureCategory.Stage2)]
    [InlineData(180, 110, PressureCategory.Stage2)]
    [InlineData(181, 70, PressureCategory.Crisis)]
    [InlineData(150, 111, PressureCategory.Crisis)]
    public void The_higher_reading_decides_the_category(double systolic, double diastolic, PressureCategory expected) =>
        Assert.Equal(expected, BeatSummary.GetCategory(systolic, diastolic));

    [Fact]
    public void The_classical_methods_find_a_two_element_compliance()
    {
        var (pressure, flow) = RecordModel(new Windkessel(Wk2, 1.1, 1.4));

        var analysis = ArterialAnalysis.Of(pressure, flow);

        // The lowest pressure comes a little after the inflow begins, which lengthens their diastole.
        AssertNear(1.4, analysis.Estimates[EstimateMethod.Decay].C, 0.04);
        AssertNear(1.4, analysis.Estimates[EstimateMethod.Area].C, 0.04);
        AssertNear(1.4, analysis.Estimates[EstimateMethod.PulsePressure].C, 0.002);
        AssertNear(1.1, analysis.Estimates[EstimateMethod.Decay].R, 0.002);
        AssertNear(1.1 * 1.4, analysis.Decay!.TauS, 0.002);
        AssertNear(80, analysis.StrokeMl, 0.002);
        AssertNear(6, analysis.FlowLPerMin, 0.002);
    }

    [Fact]
    public void Shims_method_finds_three_elements()
    {
        var (pressure, flow) = RecordModel(new Windkessel(Wk3, 1, 1.5, 0.1), rateHz: 500);

        var shim = ArterialAnalysis.Of(pressure, flow).Estimates[EstimateMethod.Shim];

        AssertNear(0.1, shim.Zc, 0.15);
        AssertNear(1, shim.R, 0.02);
        AssertNear(1.5, shim.C, 0.03);
    }

    [Fact]
    public void The_spectrum_is_the_models_and_skips_harmonics_that_the_flow_lacks()
    {
        var model = Windkessel.CreateTextbook(Wk4p);
        var (pressure, flow) = RecordModel(model);

        var spectrum = ArterialAnalysis.Of(pressure, flow).Impedance!;

        // A sin² that lasts 0.4 of the beat has no fifth harmonic.
        Assert.Equal([0, 1, 2, 3, 4, 6], spectrum.Take(6).Select(point => Math.Round(point.FrequencyHz / 1.25, 2)));
        Assert.All(spectrum, point =>
        {
            AssertNear(model.GetImpedance(point.FrequencyHz).Magnitude, point.Modulus, 0.005);
            Assert.Equal(double.RadiansToDegrees(model.GetImpedance(point.FrequencyHz).Phase), point.PhaseDeg, 0.3);
        });
    }

    [Fact]
    public void Harmonics_below_the_flows_noise_are_left_out()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), seconds: 3);

        var spectrum = ArterialAnalysis.Of(pressure, flow.WithNoise(40, seed: 3)).Impedance!;

        Assert.InRange(spectrum[^1].FrequencyHz / 1.25, 2.9, 4.1);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1.2)]
    [InlineData(17)]
    public void Given_the_true_Zc_Phelps_returns_the_true_C_at_any_frequency(double hz) =>
        AssertNear(
            1.7, PhelpsEstimator.GetCompliance(
                ImpedancePoint.Create(hz, new Windkessel(Wk3, 0.9, 1.7, 0.04).GetImpedance(hz)), 0.9, 0.04),
            1e-9);

    [Fact]
    public void Phelps_three_rules_read_the_spectrum()
    {
        var phelps = new PhelpsEstimator(
        [
            new(0, 1, 0), new(1, 0.2, -50), new(2, 0.1, -60), new(3, 0.04, -40), new(4, 0.05, -18), new(5, 0.09, 0),
            new(6, 0.07, -9),
        ]);

        Assert.Equal(0.04, phelps.MinModulus);
        AssertNear(0.07, phelps.MeanAfterMinimum, 1e-9);
        AssertNear(0.15, phelps.MeanUpToPhaseTurn, 1e-9);
        Assert.Equal(4, phelps.FindTwoThirdsPoint().FrequencyHz);
    }

    [Fact]
    public void Phelps_takes_C_from_a_lower_frequency_where_Z_is_Zc_itself()
    {
        var model = new Windkessel(Wk3, 0.9, 1.7, 0.04);

        var phelps = new PhelpsEstimator(
            [ImpedancePoint.Create(0, model.GetImpedance(0)), ImpedancePoint.Create(1, model.GetImpedance(1)),
                new(2, 0.04, 0)]);

        AssertNear(1.7, phelps.GetModels().First().Model.C, 1e-6);
        Assert.Equal(ResultMessages.PhelpsSecondRule, Assert.Single(phelps.Omissions).ResultName);
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(0.07)]
    public void A_spectrum_alone_gives_its_model_as_a_boundary_condition(double stepHz)
    {
        var model = new Windkessel(Wk3, 0.9, 1.7, 0.04);

        var analysis = ArterialAnalysis.Of(
        [
            .. Enumerable.Range(0, (int)(20 / stepHz))
                .Select(k => ImpedancePoint.Create(k * stepHz, model.GetImpedance(k * stepHz))),
        ]);

        AssertNear(0.04 * 1333.22, analysis.Rcr!.Rp, 0.005);
        AssertNear(0.9 * 1333.22, analysis.Rcr.Rd, 0.005);
        AssertNear(1.7 / 1333.22, analysis.Rcr.C, 0.005);
        var first = analysis.Reconstructions.Single(method => method.Method == ParameterSource.PhelpsMinimum);
        AssertNear(1.7, first.C, 0.01);
        Assert.InRange(first.PressureMmHg.Rms, 0, 0.1);
    }

    [Fact]
    public void The_true_model_rebuilds_both_signals_and_a_wrong_one_does_not()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3));

        var fitted = ArterialAnalysis.Of(pressure, flow).Reconstructions
            .Where(method => method.Method == ParameterSource.LeastSquares).ToDictionary(method => method.Model);

        Assert.InRange(fitted[Wk3].PressureMmHg.Rms, 0, 0.1);
        Assert.InRange(fitted[Wk3].FlowMlPerS.Rms, 0, 1);
        Assert.Equal(0, fitted[Wk3].PressureMmHg.Amplitude, 0.1);
        Assert.Equal(0, fitted[Wk3].FlowMlPerS.DiastolicMean!.Value, 0.2);
        Assert.InRange(fitted[Wk2].PressureMmHg.Rms, 5, 15);
    }

    [Fact]
    public void The_human_beat_gives_the_independently_computed_estimates()
    {
        var analysis = ArterialAnalysis.Of(PublicRecording.ReadPressure(Human), PublicRecording.ReadFlow(Human));

        AssertNear(0.0779, analysis.Waves!.ZcHarmonics, 0.005);
        AssertNear(0.082, analysis.Waves.ZcSlope, 0.02);
        AssertNear(1.51, analysis.Estimates[EstimateMethod.Decay].C, 0.01);
        AssertNear(1.32, analysis.Estimates[EstimateMethod.PulsePressure].C, 0.01);
        AssertNear(2.01, analysis.Estimates[EstimateMethod.StrokeVolume].C, 0.01);
        AssertNear(
            0.0322, analysis.Reconstructions.Single(method => method.Method == ParameterSource.PhelpsMinimum).Zc,
            0.005);
    }

    [Fact]
    public void The_human_shoulder_agrees_with_the_index_from_peak_flow() =>
        Assert.Equal(0.194, ArterialAnalysis.Of(PublicRecording.ReadPressure(Human)).Shoulder!.Aix, 0.03);

    [Fact]
    public void A_pressure_with_no_late_wave_has_no_shoulder() =>
        Assert.Null(
            ArterialAnalysis.Of(RecordModel(Windkessel.CreateTextbook(Wk3)).Pressure.WithNoise(0.5, seed: 4)).Shoulder);

    [Fact]
    public void A_diastole_that_does_not_decay_gives_no_time_constant() =>
        Assert.Null(ArterialAnalysis.Of(PublicRecording.ReadPressure("icu-pressure/fast_low.csv")).Decay);

    [Fact]
    public void With_no_reflection_the_backward_wave_is_flat()
    {
        var flow = SampleFunction(t => Inflow.At(t) + 5 * double.SinPi(t / 0.4), 8);

        var waves = ArterialAnalysis.Of(flow.MapSamples((_, q) => 80 + 0.08 * q), flow).Waves!;

        AssertNear(0.08, waves.Zc, 1e-6);
        Assert.Equal(0, waves.ReflectionMagnitude, 1e-6);
        Assert.Equal(0, waves.Aix1!.Value, 1e-6);
        AssertNear(40 / (40 + 0.08 * 505), waves.Aix2, 0.001);
    }
}
