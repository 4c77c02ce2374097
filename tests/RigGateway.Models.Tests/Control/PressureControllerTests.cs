using RigGateway.Models.Control;

namespace RigGateway.Models.Tests.Control;

/// <summary>The constants were chosen on the seeds below 1000, which these tests leave alone.</summary>
public sealed class PressureControllerTests
{
    private static IEnumerable<int> Seeds => Enumerable.Range(1000, 200);

    [Theory]
    [InlineData(0.75)]
    [InlineData(1.25)]
    public void After_a_turn_of_the_tap_the_mean_is_back_within_2_mmHg_in_30_s_without_ringing(double tap)
    {
        var (slowest, overshoot) = (0.0, 0.0);
        Assert.All(Seeds, seed =>
        {
            var (rig, held) = CreateSettledRig(seed);
            rig.Tap = tap;

            var beats = rig.RunController(held, 90);

            var back = beats.Last(beat => Math.Abs(beat.MmHg - held.TargetMmHg) > 2).T;
            var over = beats.Max(beat => (held.TargetMmHg - beat.MmHg) * Math.Sign(tap - 1));
            (slowest, overshoot) = (Math.Max(slowest, back), Math.Max(overshoot, over));
            Assert.InRange(back, 0, 30);
            Assert.True(over < 2, $"It overshot by {over} mmHg.");
            Assert.Equal(held.TargetMmHg, beats[^20..].Average(beat => beat.MmHg), 0.3);
            Assert.True(held is { IsSettled: true, Limit: null });
        });
        WriteOutput($"Tap {tap}: at worst {slowest:0.0} s, and {overshoot:0.0} mmHg of overshoot");
    }

    [Fact]
    public void Where_pressure_falls_with_rate_it_says_so_and_rests_near_the_peak()
    {
        var (furthest, minimum, latest) = (0.0, 1.0, 0.0);
        Assert.All(Seeds.Take(60), seed =>
        {
            var twin = new SeededRig(seed, fillsSlowly: true);
            var peak =
                Enumerable.Range(8, 29).Select(step => (MmHg: twin.GetSteadyPressure(5 * step), Bpm: 5.0 * step)).Max();
            var (rig, held) =
                (new SeededRig(seed, fillsSlowly: true), CreateController(peak.MmHg * (1.05 + seed % 5 * 0.1)));

            var beats = rig.RunController(held, 240);

            var late = beats.Where(beat => beat.T > 120).ToList();
            Assert.All(late, beat => Assert.Equal((late[0].Bpm, HoldLimit.Filling), (beat.Bpm, beat.Limit)));
            Assert.InRange(late[^1].MmHg / peak.MmHg, 0.96, 1.01);
            furthest = Math.Max(furthest, beats.Max(beat => beat.Bpm) / peak.Bpm);
            minimum = Math.Min(minimum, late[^1].MmHg / peak.MmHg);
            latest = Math.Max(latest, beats.First(beat => beat.Limit is not null).T);

            // The advice works.
            rig.Tap = 2;
            rig.RunController(held, 120);
            Assert.True(held is { IsSettled: true, Limit: null } or { Limit: HoldLimit.Slowest });
        });
        Assert.InRange(furthest, 1, 1.8);
        WriteOutput(
            $"At worst {furthest:0.00} of the peak's rate, {minimum:P1} of its pressure, and told after {latest:0} s");
    }

    [Fact]
    public void Started_beyond_the_peak_it_comes_down_to_the_target_unless_the_pulse_is_too_small_to_trust() =>
        Assert.All(Seeds.Take(60), seed =>
        {
            var rig = new SeededRig(seed, fillsSlowly: true);
            var held = new PressureController(0.85 * rig.UsualMmHg, 170, (30, 180), 1000);

            var beats = rig.RunController(held, 180);

            if (rig.PulseMmHg < 3)
            {
                Assert.Equal(HoldLimit.NoPulse, held.Limit);
                return;
            }

            Assert.Equal(held.TargetMmHg, beats[^1].MmHg, 1.0);
            Assert.InRange(beats[^1].Bpm, 30, rig.UsualBpm);
        });

    [Theory]
    [InlineData(0.2, (int)HoldLimit.Fastest, 100)]
    [InlineData(6, (int)HoldLimit.Slowest, 30)]
    public void Out_of_reach_it_rests_at_the_limit_and_does_not_wind_up(double tap, int limit, double bpm) =>
        Assert.All(Seeds.Take(40), seed =>
        {
            var rig = new SeededRig(seed) { Tap = tap };
            var held = new PressureController(rig.UsualMmHg, 60, (30, 100), 1000);
            rig.RunController(held, 90);

            Assert.All(
                rig.RunController(held, 600), beat => Assert.Equal((bpm, (HoldLimit)limit), (beat.Bpm, beat.Limit)));

            rig.Tap = 1;
            Assert.All(
                rig.RunController(held, 90).Where(beat => beat.T > 45),
                beat => Assert.Equal(rig.UsualMmHg, beat.MmHg, 2.0));
        });

    [Fact]
    public void A_loose_transducer_freezes_the_rate() => Assert.All(Seeds.Take(20), seed =>
    {
        var (rig, held) = CreateSettledRig(seed);
        var before = held.Bpm;
        rig.Loose = true;

        Assert.All(rig.RunController(held, 60), beat => Assert.Equal(before, beat.Bpm));
        Assert.Equal((HoldLimit.NoPulse, false), (held.Limit, held.IsSettled));

        rig.Loose = false;
        rig.RunController(held, 20);
        Assert.True(held is { IsSettled: true, Limit: null });
    });

    [Fact]
    public void A_pulse_at_a_rate_of_its_own_is_not_chased()
    {
        var held = CreateController(120);
        for (var now = 0.0; now < 30; now += 0.5)
        {
            held.AddBeat(now, bpm: 120, 110, 70, 90);
            held.CheckPulseTimeout(now);
        }

        Assert.Equal((60, HoldLimit.NoPulse), (held.Bpm, held.Limit));
    }

    [Fact]
    public void The_systolic_pressure_is_not_driven_over_its_limit()
    {
        var held = new PressureController(150, 60, (30, 180), maxSystolicMmHg: 200);
        for (var now = 0.0; now < 90; now += 60 / held.Bpm)
        {
            held.AddBeat(now, held.Bpm, 2.5 * held.Bpm, held.Bpm, 1.5 * held.Bpm);
        }

        Assert.Equal((80, HoldLimit.Systolic), (Math.Round(held.Bpm), held.Limit));
    }

    private static PressureController CreateController(double mmHg) => new(mmHg, 60, (30, 180), 1000);

    private static void WriteOutput(string figures) => TestContext.Current.TestOutputHelper!.WriteLine(figures);

    private static (SeededRig Rig, PressureController Held) CreateSettledRig(int seed)
    {
        var rig = new SeededRig(seed);
        var held = CreateController(rig.UsualMmHg);
        rig.RunController(held, 60);
        return (rig, held);
    }
}
