using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

/// <summary>The reference figures come from an independent integration of the same equations at 0.5 ms.</summary>
public class RestTests
{
    private static readonly Lazy<PatientRun> Multirate = new(() => new PatientExperiment().Run());
    private static readonly Lazy<PatientRun> Straight =
        new(() => new PatientExperiment { UsesReferenceIntegrator = true }.Run());

    public static TheoryData<bool> BothIntegrations => [false, true];

    [Theory]
    [MemberData(nameof(BothIntegrations))]
    public void Arterial_pressure_is_within_1_mmHg_of_Albanese(bool straight)
    {
        var rest = GetRun(straight).After;

        Assert.Equal(122.79, rest.SystolicMmHg, 1.0);
        Assert.Equal(78.86, rest.DiastolicMmHg, 1.0);
        Assert.Equal(90.74, rest.MeanMmHg, 1.0);
    }

    [Theory]
    [MemberData(nameof(BothIntegrations))]
    public void The_circulation_matches_the_reference(bool straight)
    {
        var rest = GetRun(straight).After;

        using var expect = new SoftAssertions();
        expect.AssertNear("systolic", 123.06, rest.SystolicMmHg, 0.5);
        expect.AssertNear("diastolic", 78.30, rest.DiastolicMmHg, 0.5);
        expect.AssertNear("mean", 90.93, rest.MeanMmHg, 0.5);
        expect.AssertNear("LV systolic", 123.06, rest.GetBeatMaximum(at => at.LeftVentricleMmHg), 0.5);
        expect.AssertNear("LV diastolic", -0.30, rest.GetBeatMinimum(at => at.LeftVentricleMmHg), 0.2);
        expect.AssertNear("vena cava, lowest", 2.77, rest.Samples.Min(at => at.VenaCavaMmHg), 0.15);
        expect.AssertNear("vena cava, highest", 3.94, rest.Samples.Max(at => at.VenaCavaMmHg), 0.15);
        expect.AssertNear("right atrium", 0.98, rest.GetMean(at => at.RightAtriumMmHg), 0.15);
        expect.AssertNear("left atrium", 4.01, rest.GetMean(at => at.LeftAtriumMmHg), 0.15);
        expect.AssertNear("RV systolic", 23.39, rest.GetBeatMaximum(at => at.RightVentricleMmHg), 0.3);
        expect.AssertNear("RV diastolic", -1.56, rest.GetBeatMinimum(at => at.RightVentricleMmHg), 0.3);
        expect.AssertNear("RV, highest", 24.25, rest.Samples.Max(at => at.RightVentricleMmHg), 0.3);
        expect.AssertNear("PA systolic", 23.39, rest.GetBeatMaximum(at => at.PulmonaryArteryMmHg), 0.3);
        expect.AssertNear("PA diastolic", 8.14, rest.GetBeatMinimum(at => at.PulmonaryArteryMmHg), 0.3);
        expect.AssertNear("PA, lowest", 6.93, rest.Samples.Min(at => at.PulmonaryArteryMmHg), 0.3);
        expect.AssertNear("PA, highest", 24.25, rest.Samples.Max(at => at.PulmonaryArteryMmHg), 0.3);
        expect.AssertWithinPercent("rate", 64.5, rest.Bpm, 1);
        expect.AssertWithinPercent("cardiac output", 5.13, rest.CardiacOutputLPerMin, 1);
        expect.AssertWithinPercent("EDV", 135.6, rest.GetBeatMaximum(at => at.LeftVentricleMl), 1);
        expect.AssertWithinPercent("ESV", 56.0, rest.GetBeatMinimum(at => at.LeftVentricleMl), 1);
    }

    [Theory]
    [MemberData(nameof(BothIntegrations))]
    public void Breathing_and_the_gases_match_the_reference(bool straight)
    {
        var rest = GetRun(straight).After;

        using var expect = new SoftAssertions();
        expect.AssertNear("PaO2", 96.0, rest.GetMean(at => at.PaO2MmHg), 1);
        expect.AssertNear("PaCO2", 40.2, rest.GetMean(at => at.PaCO2MmHg), 0.4);
        expect.AssertNear("SaO2", 0.970, rest.GetMean(at => at.SaO2), 0.002);
        expect.AssertNear("venous O2", 0.150, rest.GetMean(at => at.VenousO2), 0.002);
        expect.AssertNear("venous CO2", 0.526, rest.GetMean(at => at.VenousCO2), 0.002);
        expect.AssertWithinPercent("O2 uptake", 246.2, 60 * rest.GetMean(at => at.O2UptakeMlPerS), 1.5);
        expect.AssertWithinPercent("CO2 output", 205.8, 60 * rest.GetMean(at => at.CO2OutputMlPerS), 1.5);
        expect.AssertNear("tidal volume", 0.541, rest.TidalVolumeL, 0.005);
        expect.AssertNear("pleural, lowest", -7.79, rest.Samples.Min(at => at.PleuralCmH2O), 0.05);
        expect.AssertNear("pleural, highest", -4.99, rest.Samples.Max(at => at.PleuralCmH2O), 0.05);
    }

    [Theory]
    [MemberData(nameof(BothIntegrations))]
    public void Blood_is_conserved(bool straight) => Assert.InRange(GetRun(straight).VolumeErrorMl, 0, 1e-6);

    [Fact]
    public void Rest_has_no_warning_and_nothing_to_compare_with()
    {
        Assert.Empty(Multirate.Value.Warnings);
        Assert.Null(Multirate.Value.Before);
    }

    [Fact]
    public void The_trend_has_a_line_for_each_beat()
    {
        var lastMinute = Multirate.Value.Beats.Where(beat => beat.Time >= 240).ToList();

        Assert.InRange(lastMinute.Count, 63, 65);
        Assert.Equal(123.06, lastMinute.Average(beat => beat.SystolicMmHg), 0.5);
        Assert.Equal(78.30, lastMinute.Average(beat => beat.DiastolicMmHg), 0.5);
        Assert.Equal(90.93, lastMinute.Average(beat => beat.MeanMmHg), 0.5);
        Assert.Equal(5.13, lastMinute.Average(beat => beat.CardiacOutputLPerMin), 0.05);
    }

    private static PatientRun GetRun(bool straight) => (straight ? Straight : Multirate).Value;
}
