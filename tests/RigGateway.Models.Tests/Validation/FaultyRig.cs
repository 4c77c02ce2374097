using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Twin;

namespace RigGateway.Models.Tests.Validation;

/// <summary>What is wrong with a signal.</summary>
internal enum InjectedFault
{
    None,
    Brief,
    Coarse,
    Delayed,
    Noisy,
    Clipped,
    Fast,
    WrongSignal,
    OddStroke,
    LongSystole,
    NeverAtRest,
    StateChange,
    Outliers,
    ShortDelay,
}

/// <summary>A rig drawn from a seed, with one flaw. Even a clean one has noise and rounding.</summary>
/// <param name="Seconds">How long it is watched while it pumps.</param>
internal sealed record FaultyRig(int Seed, InjectedFault InjectedFault, RigTraits Traits, double Seconds)
{
    /// <summary>Of this many consecutive seeds, two are clean and one has each flaw.</summary>
    public static readonly int CycleLength = Enum.GetValues<InjectedFault>().Length + 1;

    private static readonly StrokeShape[] DefaultTraits =
        [StrokeShape.SinSquared, StrokeShape.HalfSine, StrokeShape.Triangle, StrokeShape.LatePeak,
            StrokeShape.PressureDriven];

    /// <summary>The settings after a knob is turned, and the fraction of the time that passes before that.</summary>
    public (RigTraits Traits, double Fraction)? Change { get; init; }

    /// <param name="outflowFraction">How many of the rigs have their probe at the outflow.</param>
    public static FaultyRig CreateRandom(int seed, double outflowFraction)
    {
        var (random, flaw) = (new Random(HashSeed(seed)), (InjectedFault)Math.Max(0, seed % CycleLength - 1));
        var outflow = (random.NextDouble() < outflowFraction && flaw != InjectedFault.ShortDelay)
            || flaw == InjectedFault.NeverAtRest;
        var (r, hz) = (DrawBetween(0.6, 2), DrawOneOf(100, 125, 250));
        var rig = new RigTraits
        {
            R = r,
            C = DrawBetween(0.7, 2.2) / r,
            Zc = r * DrawBetween(0, outflow ? 0.015 : 0.08),
            MeanFlow = DrawBetween(70, 110) / r,
            Floor = outflow ? DrawOneOf(0, 70) : 0,
            Bpm = DrawBetween(50, 100),
            Duty = DrawBetween(0.3, 0.45),
            StrokeShape = DefaultTraits[random.Next(DefaultTraits.Length)],
            Delay = DrawBetween(0, 0.06),
            Noise = DrawBetween(0.2, 0.7),
            PressureHz = hz,
            Probe = outflow ? FlowPosition.Outflow : FlowPosition.Inflow,
            FlowHz = outflow ? 10 : hz,
            FlowWidth = outflow ? 0.1 : 0,
            FlowNoise = outflow ? 0.7 : DrawBetween(0.5, 4),
        };
        var seconds = flaw == InjectedFault.Brief ? DrawBetween(2.2, 5) * 60 / rig.Bpm : DrawBetween(10, 14);
        return flaw == InjectedFault.StateChange
            ? new FaultyRig(seed, flaw, rig, DrawBetween(12, 40)) { Change = (ChangeSettings(), DrawBetween(0.2, 0.8)) }
            : new FaultyRig(seed, flaw, InjectFault(), seconds);

        RigTraits ChangeSettings() => DrawOneOf(0, 1, 2, 3, 4) switch
        {
            0 => rig with { R = r * DrawFactor() },
            1 => rig with { C = rig.C * DrawFactor() },
            2 => rig with { R = r * DrawFactor(), C = rig.C * DrawFactor() },
            3 => rig with { Bpm = rig.Bpm * DrawFactor() },
            _ => rig with { MeanFlow = rig.MeanFlow * DrawFactor() },
        };

        double DrawFactor() => Math.Pow(DrawBetween(1.03, 1.5), DrawOneOf(-1, 1));

        RigTraits InjectFault() => flaw switch
        {
            InjectedFault.Coarse when DrawBetween(12, 60) is var rate =>
                rig with { PressureHz = rate, FlowHz = outflow ? DrawBetween(1, 10) : rate * DrawBetween(0.6, 1) },
            InjectedFault.Delayed => DrawOneOf(0, 1, 2) switch
            {
                0 => rig with { FlowTau = DrawBetween(0.005, outflow ? 0.4 : 0.06) },
                1 when !outflow => rig with { PressureLag = DrawBetween(0.005, 0.12) },
                _ => rig with { FlowLag = DrawBetween(0.005, outflow ? 0.3 : 0.12) },
            },
            InjectedFault.Noisy =>
                rig with { Noise = DrawBetween(1, 6), FlowNoise = rig.MeanFlow * DrawBetween(0.03, 0.4) },
            InjectedFault.Clipped => DrawOneOf(0, 1) == 0
                ? rig with { HighestMmHg = Math.Round(rig.Floor + rig.MeanFlow * r * DrawBetween(1, 1.25)) }
                : rig with { HighestMlPerS = rig.MeanFlow * (outflow ? DrawBetween(0.9, 1.2) : DrawBetween(2, 4.5)) },
            InjectedFault.Fast when DrawBetween(1.5, outflow ? 2.2 : 4) is var times =>
                rig with { Bpm = rig.Bpm * times, C = rig.C / DrawBetween(1, times), Delay = rig.Delay / times },
            InjectedFault.WrongSignal => DrawOneOf(0, 1) == 0
                ? rig with { InVentricle = true }
                : rig with { Told = outflow ? FlowPosition.Inflow : FlowPosition.Outflow },
            InjectedFault.OddStroke =>
                rig with
                {
                    Bpm = DrawOneOf(rig.Bpm, 120),
                    StrokeShape = DrawStroke(),
                    RunOn = DrawOneOf(0, 1) * DrawBetween(0, 0.1),
                },
            InjectedFault.LongSystole => rig with
            {
                Bpm = 60,
                Duty = DrawOneOf(0, 1) == 0 ? 0.8 : DrawBetween(0.55, 0.8),
                StrokeShape = DrawStroke(),
                RunOn = DrawBetween(0, 0.12),
                EdgeBpm = DrawOneOf(0, 1, 2) == 0 ? 0 : null,
            },
            InjectedFault.NeverAtRest =>
                rig with { Bpm = DrawOneOf(60, 120), Turbulence = DrawOneOf(0, 1) * DrawBetween(0, 1) },
            InjectedFault.Outliers => rig with
            {
                OutliersPerSecond = DrawBetween(0.1, 2),
                OutlierValue = DrawOneOf(-1, 0, 5.5, 1023),
                HasFlowOutliers = DrawOneOf(0, 1) == 0,
            },
            InjectedFault.ShortDelay => DrawOneOf(0, 1) == 0
                ? rig with { PressureLag = DrawBetween(0.002, 0.05) }
                : rig with { FlowLag = DrawBetween(0.002, 0.05) },
            _ => rig,
        };

        double DrawBetween(double min, double max) => double.Lerp(min, max, random.NextDouble());

        double DrawOneOf(params double[] values) => values[random.Next(values.Length)];

        StrokeShape DrawStroke() => (StrokeShape)random.Next(Enum.GetValues<StrokeShape>().Length);
    }

    // The first draws of neighbouring seeds are alike.
    private static int HashSeed(int seed) => (int)((ulong)seed * (ulong)(seed + 7919) * 0x9E3779B97F4A7C15 >> 33);
}
