namespace RigGateway.Device.Tests.Pacing;

/// <summary>A small run of the study in the benchmark <c>sensors</c>.</summary>
public sealed class SensorFailureStudyTests
{
    [Fact]
    public void Every_failure_that_differs_from_a_rig_at_rest_stops_the_pump_within_five_seconds() =>
        Assert.DoesNotContain(
            Enumerable.Range(0, 210).Select(SensorFailureStudy.RunFailure),
            trial => !trial.IsInTime && !trial.MatchesRest);

    [Fact]
    public void Two_hours_of_healthy_rigs_give_no_fault() =>
        Assert.Empty(Enumerable.Range(0, 20).Select(SensorFailureStudy.RunSoundRig).OfType<string>());
}
