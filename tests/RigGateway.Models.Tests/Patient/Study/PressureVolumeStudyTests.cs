using RigGateway.Models.Patient;
using RigGateway.Models.Patient.Study;

namespace RigGateway.Models.Tests.Patient.Study;

public class PressureVolumeStudyTests
{
    private static readonly List<double> Progress = [];
    private static readonly IReadOnlyList<StudyResult> Results = PressureVolumeStudy.RunStudy(Progress.Add);

    [Theory]
    [InlineData("normal", 80, 50.7, 96.9, 4868, 69.8, 2.07, 78.9, 104.7)]
    [InlineData("C-10%", 80, 50.6, 99.4, 4998, 69.1, 2.03, 80.9, 108.1)]
    [InlineData("C-20%", 80, 50.5, 101.9, 5142, 68.4, 2.00, 81.7, 110.7)]
    [InlineData("C-40%", 80, 50.4, 106.8, 5484, 67.2, 1.91, 85.8, 118.1)]
    [InlineData("stiff", 80, 47.3, 128.6, 6459, 60.1, 1.63, 95.2, 146.0)]
    [InlineData("normal", 60, 59.1, 89.2, 5312, 74.7, 2.01, 83.7, 103.9)]
    [InlineData("normal", 100, 44.1, 102.1, 4416, 65.5, 2.10, 74.1, 104.7)]
    [InlineData("normal", 140, 34.5, 108.1, 3601, 58.1, 2.14, 64.6, 103.3)]
    [InlineData("stiff", 60, 54.6, 119.5, 7196, 65.2, 1.51, 105.0, 148.5)]
    [InlineData("stiff", 100, 41.5, 135.1, 5794, 55.7, 1.74, 84.9, 141.4)]
    [InlineData("stiff", 140, 33.0, 143.5, 4693, 48.4, 1.86, 71.1, 136.6)]
    public void Each_case_matches_the_reference(
        string aorta, int bpm, double sv, double pes, double sw, double me, double espvr, double prsw, double pvaEdv)
    {
        var result = GetCase(aorta, bpm);

        using var expect = new SoftAssertions();
        expect.AssertWithinPercent("SV", sv, result.Baseline.StrokeVolume, 2);
        expect.AssertWithinPercent("Pes", pes, result.Baseline.EndSystolicPressure, 2);
        expect.AssertWithinPercent("SW", sw, result.Baseline.StrokeWork, 2);
        expect.AssertNear("ME", me, 100 * result.Baseline.Efficiency, 1);
        expect.AssertWithinPercent("ESPVR", espvr, result.Espvr.Slope, 4);
        expect.AssertNear("ESPVR r²", 1, result.Espvr.RSquared, 0.01);
        expect.AssertWithinPercent("PRSW", prsw, result.Prsw.Slope, 4);
        expect.AssertWithinPercent("PVA-EDV", pvaEdv, result.PvaEdv.Slope, 4);
        expect.AssertNear("blood gained or lost", 0, result.VolumeErrorMl, 1e-6);
    }

    [Fact]
    public void Every_other_index_matches_the_reference_at_80_bpm()
    {
        var (normal, stiff) = (GetCase("normal", 80), GetCase("stiff", 80));
        using var expect = new SoftAssertions();

        AssertBoth("HR", 80, 80, beat => beat.Bpm);
        AssertBoth("EDV", 111.0, 130.6, beat => beat.EndDiastolicVolume);
        AssertBoth("ESV", 60.3, 83.4, beat => beat.EndSystolicVolume);
        AssertBoth("EF", 0.456, 0.362, beat => beat.EjectionFraction);
        AssertBoth("CO", 4.05, 3.78, beat => beat.CardiacOutputLPerMin);
        AssertBoth("aortic EDP", 70.9, 68.8, beat => beat.AorticEndDiastolicPressure);
        AssertBoth("SBP", 106.1, 162.8, beat => beat.SystolicPressure);
        AssertBoth("DBP", 69.8, 67.8, beat => beat.DiastolicPressure);
        AssertBoth("MAP", 80.7, 93.5, beat => beat.MeanPressure);
        AssertBoth("PP", 36.4, 94.9, beat => beat.PulsePressure);
        AssertBoth("dP/dt max", 1562, 1731, beat => beat.MaxPressureRise);
        AssertBoth("LV work", 4569, 6120, beat => beat.LoopArea);
        AssertBoth("LV power", 0.812, 1.088, beat => beat.VentricularPowerW);
        AssertBoth("PE", 2111, 4281, beat => beat.PotentialEnergy);
        AssertBoth("PVA", 6979, 10740, beat => beat.PressureVolumeArea);
        AssertBoth("SW/PE", 2.31, 1.51, beat => beat.WorkToPotentialEnergy);
        AssertBoth("Ea", 1.91, 2.72, beat => beat.ArterialElastance);
        AssertBoth("Ees", 2.23, 1.93, beat => beat.EndSystolicElastance);
        AssertBoth("Ea/Ees", 0.86, 1.41, beat => beat.Coupling);
        AssertBoth("cardiac power", 0.848, 1.137, beat => beat.CardiacPowerW);
        AssertBoth("dE/dt max", 14.4, 15.2, beat => beat.MaxElastanceRise);
        expect.AssertNear("normal EDP", 5.6, normal.Baseline.EndDiastolicPressure, 0.2);
        expect.AssertNear("stiff EDP", 7.8, stiff.Baseline.EndDiastolicPressure, 0.2);
        expect.AssertWithinPercent("normal dP/dt-EDV", 14.7, normal.DpDtEdv.Slope, 4);
        expect.AssertWithinPercent("stiff dP/dt-EDV", 11.7, stiff.DpDtEdv.Slope, 4);
        expect.AssertNear("beats", 14.5, normal.Beats.Count, 0.5);
        expect.AssertNear("last EDV", 63, normal.Beats[^1].EndDiastolicVolume, 2);

        void AssertBoth(string name, double whenNormal, double whenStiff, Func<PressureVolumeLoop, double> index)
        {
            expect.AssertWithinPercent($"normal {name}", whenNormal, index(normal.Baseline), 2);
            expect.AssertWithinPercent($"stiff {name}", whenStiff, index(stiff.Baseline), 2);
        }
    }

    [Fact]
    public void Stiffening_has_the_published_trends()
    {
        var stiffening = Results.Where(result => result.Case.Bpm == 80).OrderBy(result => -result.Case.Compliance);

        AssertIncreasing(stiffening, at => at.Baseline.EndDiastolicVolume, at => at.Baseline.EndSystolicVolume);
        AssertIncreasing(stiffening, at => at.Baseline.EndDiastolicPressure, at => at.Baseline.EndSystolicPressure);
        AssertIncreasing(stiffening, at => at.Baseline.PulsePressure, at => at.Baseline.StrokeWork);
        AssertIncreasing(stiffening, at => at.Baseline.MaxPressureRise, at => at.Prsw.Slope, at => at.PvaEdv.Slope);
        AssertIncreasing(stiffening.Reverse(), at => at.Espvr.Slope, at => at.Baseline.Efficiency);
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("stiff")]
    public void Faster_pacing_has_the_published_trends(string aorta)
    {
        var faster = Results.Where(result => result.Case.Aorta == aorta).OrderBy(result => result.Case.Bpm);

        AssertIncreasing(faster, at => at.Espvr.Slope, at => at.DpDtEdv.Slope);
        AssertIncreasing(faster.Reverse(), at => at.Baseline.EndDiastolicVolume, at => at.Baseline.StrokeVolume);
        AssertIncreasing(
            faster.Reverse(), at => at.Baseline.StrokeWork, at => at.Prsw.Slope, at => at.Baseline.Efficiency);
    }

    [Fact]
    public void The_straight_integration_gives_the_reference_too_and_conserves_blood()
    {
        var result = PressureVolumeStudy.RunStudy(GetCase("stiff", 80).Case, body => new ReferenceIntegrator(body));

        Assert.Equal(128.6, result.Baseline.EndSystolicPressure, 0.1);
        Assert.Equal(1.63, result.Espvr.Slope, 0.01);
        Assert.Equal(0, result.VolumeErrorMl, 1e-6);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        Assert.Equal(11, Results.Count);
        Assert.Equal(Progress.Order(), Progress);
        Assert.Equal(1, Progress[^1]);
    }

    [Fact]
    public void Cancelling_ends_every_case()
    {
        using var cancellation = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(
            () => PressureVolumeStudy.RunStudy(_ => cancellation.Cancel(), cancellation.Token));
    }

    [Fact]
    public void A_beat_that_does_not_eject_has_gaps_and_stays_out_of_the_fits()
    {
        var normal = GetCase("normal", 80);
        var isometric = new PressureVolumeLoop([new(40, 2, 2, 60, 0), new(40, 50, 50, 60, 0)], 0.75, 0.375, 16.77);

        Assert.All([isometric.StrokeVolume, isometric.EndSystolicPressure, isometric.Efficiency], AssertNaN);
        Assert.Equal(normal.Espvr, (normal with { Beats = [.. normal.Beats, isometric] }).Espvr);
        AssertNaN((normal with { Beats = [isometric] }).Espvr.Slope);

        static void AssertNaN(double value) => Assert.Equal(double.NaN, value);
    }

    private static StudyResult GetCase(string aorta, int bpm) =>
        Results.Single(result => (result.Case.Aorta, result.Case.Bpm) == (aorta, bpm));

    private static void AssertIncreasing(IEnumerable<StudyResult> cases, params Func<StudyResult, double>[] indices) =>
        Assert.All(indices, index => Assert.Equal(cases.Select(index).Order().Distinct(), cases.Select(index)));
}
