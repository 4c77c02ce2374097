using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

public class PerturbationTests
{
    private static readonly Dictionary<string, PatientExperiment> Experiments = new()
    {
        ["bleed 10 %"] = new() { Seconds = 400, BleedMl = 520 },
        ["bleed 10 %, blocked"] = new() { Seconds = 400, BleedMl = 520, Blockade = true },
        ["bleed 20 %"] = new() { Seconds = 400, BleedMl = 1040 },
        ["hypoxia"] = new() { Seconds = 700, FiO2 = 0.10 },
        ["chemoreflex"] = new() { Seconds = 700, Chemoreflex = true },
        ["chemoreflex, hypoxia"] = new() { Seconds = 700, Chemoreflex = true, FiO2 = 0.10 },
        ["chemoreflex, hypercapnia"] = new() { Seconds = 700, Chemoreflex = true, FiCO2 = 0.05 },
    };

    [Theory]
    [InlineData("bleed 10 %", 80.1, 69.6, 4.40, 97.2, 39.5, 0.541, 12)]
    [InlineData("bleed 10 %, blocked", 68.7, 64.4, 4.06, 98.1, 38.9, 0.541, 12)]
    [InlineData("bleed 20 %", 62.0, 75.9, 3.43, 99.1, 38.1, 0.541, 12)]
    [InlineData("hypoxia", 101.6, 68.0, 5.97, 36.2, 38.3, 0.541, 12)]
    [InlineData("chemoreflex", 91.3, 64.3, 5.11, 95.1, 40.7, 0.530, 12.0)]
    [InlineData("chemoreflex, hypoxia", 96.7, 69.6, 6.03, 41.1, 34.3, 0.674, 12.4)]
    [InlineData("chemoreflex, hypercapnia", 95.7, 65.2, 5.03, 121.7, 47.1, 1.079, 16.3)]
    public void The_response_matches_the_reference_and_conserves_blood(
        string name, double mean, double bpm, double output, double paO2, double paCO2, double tidal, double breaths)
    {
        var run = Experiments[name].Run();

        using var expect = new SoftAssertions();
        expect.AssertWithinPercent("mean pressure", mean, run.After.MeanMmHg, 2);
        expect.AssertWithinPercent("rate", bpm, run.After.Bpm, 2);
        expect.AssertWithinPercent("cardiac output", output, run.After.CardiacOutputLPerMin, 2);
        expect.AssertNear("PaO2", paO2, run.After.GetMean(at => at.PaO2MmHg), 1);
        expect.AssertNear("PaCO2", paCO2, run.After.GetMean(at => at.PaCO2MmHg), 1);
        expect.AssertWithinPercent("tidal volume", tidal, run.After.TidalVolumeL, 2);
        expect.AssertWithinPercent("breaths", breaths, run.After.BreathsPerMin, 2);
        expect.AssertNear("blood gained or lost", 0, run.VolumeErrorMl, 1e-6);
    }

    [Fact]
    public void Pacing_sets_the_rate_from_the_intervention_on()
    {
        var run = new PatientExperiment { Seconds = 170, PacedBpm = 110 }.Run();

        Assert.Equal(64.5, run.Before!.Bpm, 0.65);
        Assert.Equal(110, run.After.Bpm, 0.01);
    }

    [Fact]
    public void A_stiffened_aorta_widens_the_pulse_with_no_spike_at_the_change()
    {
        var run = new PatientExperiment { Seconds = 190, AorticStiffness = 4 }.Run();

        Assert.True(GetPulsePressure(run.After) > GetPulsePressure(run.Before!) + 10);
        Assert.InRange(run.Beats.Max(beat => beat.SystolicMmHg), 0, run.After.SystolicMmHg + 10);
        Assert.InRange(run.VolumeErrorMl, 0, 1e-6);

        static double GetPulsePressure(PatientWindow window) => window.SystolicMmHg - window.DiastolicMmHg;
    }

    [Fact]
    public void Setting_the_blood_volume_ends_where_the_same_bleed_does()
    {
        var smaller = new Dictionary<string, double> { ["blood_volume"] = 5200 - 520 };

        Assert.Equal(80.1, new PatientExperiment { Seconds = 400, Parameters = smaller }.Run().After.MeanMmHg, 0.5);
    }

    [Fact]
    public void A_run_stops_within_a_second_of_the_patients_time_when_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var reached = 0.0;

        Assert.Throws<OperationCanceledException>(() => new PatientExperiment().Run(
            sample => reached = sample.Time, progress: _ => cancellation.Cancel(), cancellation.Token));
        Assert.InRange(reached, 1, 2);
    }
}
