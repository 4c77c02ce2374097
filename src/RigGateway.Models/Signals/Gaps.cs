namespace RigGateway.Models.Signals;

/// <summary>What a long interval between two samples means, given the usual step. Times are seconds.</summary>
internal static class Gaps
{
    /// <summary>The step of the slowest board, for as long as no other is known.</summary>
    public const double MaxStep = 1;

    /// <summary>
    /// Beyond this a sample is missing, and is stored and shown as a gap. One lost sample doubles an interval, and no
    /// board's clock stretches one by more than a few percent.
    /// </summary>
    public static double GetMaxInterval(double step) => 1.5 * step;

    /// <summary>Up to this a calculation may interpolate: over two lost samples, or over uneven times.</summary>
    public static double GetMaxInterpolatedInterval(double step, double jitter = 0.03) => Math.Max(3.5 * step, jitter);
}
