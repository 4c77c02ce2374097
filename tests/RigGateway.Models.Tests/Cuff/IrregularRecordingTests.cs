using RigGateway.Models.Cuff;
using RigGateway.Models.Signals;
using static RigGateway.Models.Tests.Cuff.EstimatorTests;

namespace RigGateway.Models.Tests.Cuff;

/// <summary>
/// Cuffs as people really use them, on an <see cref="SimulatedArm"/> that the estimators know nothing about.
/// </summary>
public class IrregularRecordingTests
{
    private const int SubjectCount = 10;

    private static readonly Dictionary<string, Func<SimulatedArm, Random, Signal>> Readable = new()
    {
        ["noise"] = (arm, _) => (arm with { NoiseMmHg = 0.2 }).RecordCuff(),
        ["20 Hz"] = (arm, _) => (arm with { RateHz = 20 }).RecordCuff(),
        ["1 kHz with hum"] =
            (arm, _) => new Disturbances { HumMmHg = 2 }.ApplyToSignal((arm with { RateHz = 1000 }).RecordCuff()),
        ["42 bpm"] = (arm, _) => (arm with { Bpm = 42 }).RecordCuff(),
        ["160 bpm"] = (arm, _) => (arm with { Bpm = 160 }).RecordCuff(),
        ["irregular rhythm"] = (arm, _) => (arm with { Irregularity = 0.3 }).RecordCuff(),
        ["6 mmHg a second"] = (arm, _) => arm.RecordCuff(SimulatedArm.CreateCourse((0, 190), (27, 28))),
        ["fixed leak"] = (arm, _) => arm.RecordCuff((50, time => 190 * Math.Exp(-time / 26))),
        ["unsteady hand"] = (arm, _) => arm.RecordCuff((50, time => 190 - 3.2 * time + 2.5 * Math.Sin(0.8 * time))),
        ["steps of 8 mmHg"] = (arm, _) => arm.RecordCuff(SimulatedArm.CreateSteps(8, 2.3)),
        ["pumping and release"] =
            (arm, _) =>
                arm.RecordCuff(SimulatedArm.CreateCourse((0, 0), (3, 0), (11, 190), (58, 35), (59, 5), (65, 0))),
        ["pumped up again"] = (arm, _) =>
            arm.RecordCuff(
                SimulatedArm.CreateCourse(
                    (0, 0), (6, arm.Systolic - 5), (12, arm.Systolic - 25), (15, 190), (62, 35), (63, 5))),
        ["movement"] = (arm, random) => new Disturbances
        {
            MovementAtSeconds = random.NextBetween(8, 34),
            MovementMmHg = random.NextBetween(-10, 25),
        }.ApplyToSignal(arm.RecordCuff()),
        ["a gap and a spike"] = (arm, _) =>
            SimulatedArm.TransformSignal(
                arm.RecordCuff(), (time, mmHg) => time is > 20 and < 21.5 ? double.NaN : time is 15 ? 300 : mmHg),
    };

    private static readonly Dictionary<string, Func<SimulatedArm, Signal>> Unreadable = new()
    {
        ["started-below-systolic"] = arm => arm.RecordCuff(SimulatedArm.CreateCourse((0, arm.Systolic - 10), (35, 25))),
        ["ended-above-diastolic"] = arm => arm.RecordCuff(SimulatedArm.CreateCourse((0, 190), (35, arm.Diastolic + 8))),
        ["no-pulse"] = arm => (arm with { LargestPulseMmHg = 0, NoiseMmHg = 0.1 * arm.Seed }).RecordCuff(),
        ["no-deflation"] = arm => arm.RecordCuff(SimulatedArm.CreateCourse((0, 0), (45, 185), (46, 5), (50, 0))),
        ["sampled-too-slowly"] = arm => (arm with { RateHz = 5 }).RecordCuff(),
        ["interrupted"] = arm =>
            SimulatedArm.TransformSignal(arm.RecordCuff(), (time, mmHg) => time is > 9 and < 19 ? double.NaN : mmHg),
    };

    public static TheoryData<string> Troubles => [.. Readable.Keys];

    public static TheoryData<string> RejectedCases => [.. Unreadable.Keys];

    [Theory]
    [MemberData(nameof(Troubles))]
    public void The_recommended_reading_stays_within_10_mmHg(string trouble) => CheckEachArm((arm, random) =>
        AssertNear(
            arm.Systolic, arm.Diastolic,
            Assert.Single(new Oscillometer().Read(Readable[trouble](arm, random))).Recommended, 10));

    [Theory]
    [MemberData(nameof(RejectedCases))]
    public void A_recording_that_cannot_give_a_reading_says_why(string code) => CheckEachArm((arm, _) =>
    {
        var reading = Assert.Single(new Oscillometer().Read(Unreadable[code](arm)));

        Assert.Equal(code, reading.Refusal?.Code);
        Assert.Null(reading.Recommended);
    });

    [Fact]
    public void Each_of_several_cycles_has_its_own_result()
    {
        var whole = SimulatedArm.CreateCourse((0, 0), (8, 190), (55, 40), (56, 3), (60, 0));
        var cut = SimulatedArm.CreateCourse((0, 0), (8, 190), (35, 100), (36, 3), (60, 0));
        double[] cycles =
        [
            .. new SimulatedArm().RecordCuff(whole).Values, .. new SimulatedArm().RecordCuff(cut).Values,
            .. new SimulatedArm { Systolic = 160, Diastolic = 100 }.RecordCuff(whole).Values,
        ];

        var readings = new Oscillometer().Read(new Signal(cycles, 100));

        Assert.Equal([null, "ended-above-diastolic", null], readings.Select(reading => reading.Refusal?.Code));
        AssertNear(130, 80, readings[0].Recommended, 8);
        AssertNear(160, 100, readings[2].Recommended, 8);
        Assert.Equal(128, readings[2].From, 1.0);
    }

    [Fact]
    public void A_sensor_that_was_not_zeroed_is_pointed_out()
    {
        var cycle = new SimulatedArm().RecordCuff(
            SimulatedArm.CreateCourse((0, 0), (3, 0), (11, 190), (58, 35), (59, 0), (62, 0)));

        Assert.Empty(new Oscillometer().Read(cycle)[0].Warnings);
        var offset = new Oscillometer().Read(SimulatedArm.TransformSignal(cycle, (_, mmHg) => mmHg + 12))[0];
        var warning = Assert.Single(offset.LocalizedWarnings);
        Assert.Equal(["cuff.zero-error"], warning.GetIds());
        Assert.Equal(12, (double)warning.Values!["empty_mmhg"]!, 0.5);
    }

    [Fact]
    public void No_signal_without_a_heart_in_it_throws_or_gives_a_reading() => SeededRandom.CheckProperty(
        150, random =>
        {
            var (level, drift, roughness) = (random.NextBetween(-20, 300), random.NextBetween(-0.1, 0.02),
                Math.Pow(10, random.NextBetween(-3, 0.5)));
            var values = new double[random.Next(3) == 0 ? random.Next(4) : random.Next(4000)];
            for (var i = 0; i < values.Length; i++)
            {
                level += drift + roughness * random.NextBetween(-1, 1)
                    + (random.Next(1500) == 0 ? random.NextBetween(-80, 80) : 0);
                values[i] = random.Next(200) switch { 0 => double.NaN, 1 => double.PositiveInfinity, _ => level };
            }

            Assert.All(
                new Oscillometer().Read(new Signal(values, random.NextBetween(10, 200))),
                reading => Assert.NotNull(reading.Refusal));
        });

    private static void CheckEachArm(Action<SimulatedArm, Random> check)
    {
        var seed = 0;
        SeededRandom.CheckProperty(SubjectCount, random => check(SimulatedArm.CreateRandom(random, seed++), random));
    }
}
