using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>The electronics between a cuff and its numbers: bridge, amplifiers, filters and converters.</summary>
public sealed class Instrument
{
    private const double SupplyVolts = 5;

    // A 120 ohm bridge with a gauge factor of 2 gives 20 mV at 420 mmHg, and the first amplifier a gain of 100.
    private const double VoltsPerMmHg = 0.020 / 420 * 100;
    private const double LowPassHz = 14.1;
    private const double OscillationGain = 60;

    private readonly int _bits;
    private readonly bool _hasOscillationChannel;

    private Instrument(int bits, bool hasOscillationChannel) =>
        (_bits, _hasOscillationChannel) = (bits, hasOscillationChannel);

    /// <summary>Two 12-bit converters: one for the cuff's pressure, one for its amplified oscillation.</summary>
    public static Instrument TwoChannel { get; } = new(12, hasOscillationChannel: true);

    /// <summary>One 18-bit converter, which leaves the separation to software.</summary>
    public static Instrument Single18Bit { get; } = new(18, hasOscillationChannel: false);

    /// <summary>One 24-bit converter, which leaves the separation to software.</summary>
    public static Instrument Single24Bit { get; } = new(24, hasOscillationChannel: false);

    internal Signal RecordPressure(Signal pressure)
    {
        var (cuff, oscillation) = ConvertChannels(pressure);
        if (oscillation is not null)
        {
            // The fine channel replaces the coarse one's fast part, so every instrument outputs one signal.
            var coarse = Filters.ApplyHighPass(cuff, pressure.RateHz);
            cuff = [.. cuff.Select((value, i) => value - coarse[i] + oscillation[i])];
        }

        return new Signal(cuff, pressure.RateHz, pressure.Start);
    }

    /// <summary>What each converter gives, scaled back to mmHg.</summary>
    internal (double[] Cuff, double[]? Oscillation) ConvertChannels(Signal pressure)
    {
        var filtered = Filters.ApplyLowPass(pressure.Values, pressure.RateHz, LowPassHz);
        return (
            DigitizeSignal(filtered, VoltsPerMmHg, zeroVolts: 0),
            _hasOscillationChannel
                ? DigitizeSignal(
                    Filters.ApplyHighPass(filtered, pressure.RateHz), VoltsPerMmHg * OscillationGain, SupplyVolts / 2)
                : null);
    }

    private double[] DigitizeSignal(double[] mmHg, double voltsPerMmHg, double zeroVolts)
    {
        var codes = 1 << _bits;
        var voltsPerCode = SupplyVolts / codes;
        return Array.ConvertAll(mmHg, value =>
        {
            var code = Math.Clamp(Math.Round((zeroVolts + value * voltsPerMmHg) / voltsPerCode), 0, codes - 1);
            return (code * voltsPerCode - zeroVolts) / voltsPerMmHg;
        });
    }
}
