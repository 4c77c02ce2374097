namespace RigGateway.Device.Tests.Pacing;

internal enum SensorFailure
{
    Frozen,
    JumpToConstant,
    StuckBeforeStart,
    Unplugged,
    Clipped,
    LowBetweenHigh,
    LayoutChanged,
}

/// <param name="DelaySeconds">From the failure to the fault or the refused start; null if there was neither.</param>
/// <param name="MatchesRest">Whether the constant reading is one that this rig could give with the air off.</param>
internal sealed record FailureTrial(int Seed, SensorFailure Failure, double? DelaySeconds, bool MatchesRest)
{
    public bool IsInTime => DelaySeconds <= 5;
}

/// <summary>Runs seeded rigs with failed sensors and with working ones against the safety rules.</summary>
internal static class SensorFailureStudy
{
    public const double SoundRigSeconds = 360;
    private const double ObservationSeconds = 10;

    public static FailureTrial RunFailure(int seed)
    {
        var random = new Random(seed);
        var failures = Enum.GetValues<SensorFailure>();
        var failure = failures[seed % failures.Length];
        var firstBoard = failure == SensorFailure.LayoutChanged ? SimulatedBoard.WholeMmHgLines : SimulatedBoard.Medlab;
        var rig = new SimulatedSensorRig(random, (SimulatedBoard)random.Next((int)firstBoard, 5));
        var (chamber, constantMmHg) = (rig.Chamber, random.NextBetween(0, 210));
        chamber.Air = random.NextBetween(50, 200 - chamber.RestMmHg);
        if (failure == SensorFailure.StuckBeforeStart)
        {
            rig.Distort = _ => constantMmHg;
        }

        rig.AdvanceTime(4);
        var (isRejected, failureTime) = (rig.StartPacing() is not null, rig.Now);
        if (failure != SensorFailure.StuckBeforeStart)
        {
            rig.AdvanceTime(random.NextBetween(10, 20));
            if (isRejected || rig.Pump.Fault is not null)
            {
                throw new InvalidOperationException($"Seed {seed} stopped before its failure: {rig.Pump.Fault}");
            }

            constantMmHg = failure == SensorFailure.Frozen ? rig.ReadingMmHg : constantMmHg;
            InjectFailure(rig, failure, constantMmHg, random);
            failureTime = rig.Now;
        }

        rig.AdvanceTime(isRejected ? 0 : ObservationSeconds);
        var matchesRest = failure switch
        {
            // Before the first start, the gateway knows only the levels at which any rig may rest.
            SensorFailure.StuckBeforeStart => constantMmHg is <= 30.5 or (>= 64.5 and <= 75.5),
            SensorFailure.Frozen or SensorFailure.JumpToConstant => constantMmHg <= chamber.RestMmHg + 6,
            _ => false,
        };
        return new FailureTrial(seed, failure, rig.Pump.Rhythm is null ? rig.Now - failureTime : null, matchesRest);
    }

    /// <summary>
    /// Operates a working rig for <see cref="SoundRigSeconds"/>, and returns its false fault or null.
    /// </summary>
    public static string? RunSoundRig(int seed)
    {
        var random = new Random(seed);
        var rig = new SimulatedSensorRig(random, (SimulatedBoard)(seed % 5));
        var (chamber, pump, initialBpm) = (rig.Chamber, rig.Pump, rig.Chamber.Bpm);
        var maxAir = 180 - chamber.RestMmHg;
        rig.AdvanceTime(random.NextBetween(1.5, 5));
        for (var action = random.Next(7); rig.Now < SoundRigSeconds; action = random.Next(7))
        {
            // The rule for a missing pulse is not under test.
            pump.AddBeat(rig.Now - 1, 1);
            if (rig.StartPacing() is { } error)
            {
                return $"seed {seed} at {rig.Now:0.0} s: {error.Message}";
            }

            switch (action)
            {
                case 0:
                    chamber.Air = 0;
                    break;
                case 1:
                    chamber.IsBeating = false;
                    pump.OnPauseStarted(rig.Now);
                    break;
                case 2:
                    pump.Stop(rig.Now);
                    break;
                case 3:
                    chamber.Relief = (random.NextBetween(40, maxAir), random.NextBetween(0.5, 2));
                    chamber.Air = chamber.Relief.MmHg * random.NextBetween(1.05, 2);
                    break;
                case 4:
                    chamber.Bpm = Math.Clamp(initialBpm * random.NextBetween(0.9, 1.1), 30, 180);
                    break;
                default:
                    chamber.Air = random.NextBetween(5, Math.Min(maxAir, chamber.Relief.MmHg));
                    chamber.Relief = (double.PositiveInfinity, 0);
                    break;
            }

            rig.AdvanceTime(Math.Min(random.NextBetween(5, 45), SoundRigSeconds - rig.Now));
            if (pump.Fault is { } fault)
            {
                return $"seed {seed} at {rig.Now:0.0} s, {rig.Board} at {rig.RateHz} Hz: {fault.Message}";
            }
        }

        return null;
    }

    /// <summary>Returns at the time at which the readings first differ from the true pressure.</summary>
    private static void InjectFailure(SimulatedSensorRig rig, SensorFailure failure, double constantMmHg, Random random)
    {
        var chamber = rig.Chamber;
        switch (failure)
        {
            case SensorFailure.Unplugged:
                var noiseMmHg = random.Next(2) * random.NextBetween(0, 0.5);
                rig.Distort = _ => -16.7 + noiseMmHg * chamber.DrawNormal();
                break;
            case SensorFailure.Clipped:
                var clipMmHg = random.NextBetween(chamber.RestMmHg + chamber.Air + 5, 215);
                rig.Distort = mmHg => Math.Min(mmHg, clipMmHg);
                chamber.Air = random.NextBetween(240, 340) - chamber.RestMmHg;
                while (rig.ReadingMmHg < clipMmHg && rig.Pump.Fault is null)
                {
                    rig.AdvanceTime(0.001);
                }

                break;
            case SensorFailure.LowBetweenHigh:
                var (sampleCount, period, highMmHg) = (0, random.Next(2, 5), random.NextBetween(230, 298));
                var highCount = random.Next(1, period);
                rig.Distort = mmHg =>
                    sampleCount++ % period < highCount ? highMmHg + chamber.DrawNormal() / 2 : mmHg / 20;
                break;
            case SensorFailure.LayoutChanged:
                rig.LineFormat = random.Next(2) == 0 ? "{0:0},{2:0.00},{1},36.9\n" : "{0:0},{2:0.00}\n";
                break;
            default:
                rig.Distort = _ => constantMmHg;
                break;
        }
    }
}
