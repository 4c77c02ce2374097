using RigGateway.Host.Cuff;
using RigGateway.Models.Cuff;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Cuff;

public class RigWaveTests
{
    private static readonly TestWave Rest = new(120, 80, 60), Fast = new(150, 110, 120);

    [Fact]
    public void Soon_after_a_change_of_rhythm_only_the_new_beats_count_and_the_old_can_still_be_asked_for()
    {
        var history = CreateHistory(time => time < 27 ? Rest.GetPressureAt(time) : Fast.GetPressureAt(time));

        var (now, until) = RigWave.FromHistory(history, until: null);

        Assert.Equal(30, until, 0.011);
        Assert.All(now.Beats, beat => Assert.Equal(150, beat.SystolicMmHg, 1.0));
        Assert.Equal(120, RigWave.FromHistory(history, until: 20).Wave.Reference.SystolicMmHg, 1.0);
    }

    [Fact]
    public void Beats_from_before_the_pump_stopped_are_not_passed_off_as_the_present()
    {
        var history = CreateHistory(time => time < 25 ? Fast.GetPressureAt(time) : 130 * Math.Exp(25 - time));

        Assert.Equal(
            "no-pulse", Assert.Throws<ValidationException>(() => RigWave.FromHistory(history, until: null)).Error.Code);
    }

    private static RecentHistory CreateHistory(Func<double, double> mmHg)
    {
        double[] times = [.. Enumerable.Range(0, 3000).Select(sample => sample / 100.0)];
        var history = new RecentHistory();
        history.OnMessage(
            new SamplesMessage(Channel.Pressure, 0, "mmHg", times, [.. times.Select(mmHg)], Derived: false));
        return history;
    }
}
