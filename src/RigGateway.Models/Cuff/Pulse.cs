namespace RigGateway.Models.Cuff;

/// <summary>One heartbeat as the cuff measured it.</summary>
/// <param name="Time">When it peaked, in the recording's seconds.</param>
/// <param name="CuffMmHg">The cuff's pressure, averaged over the beat.</param>
/// <param name="FootMmHg">The cuff's pressure under the pulse, which the pulse itself has not raised.</param>
/// <param name="HeightMmHg">The height from trough to peak.</param>
/// <param name="IsDisturbed">Whether a movement, a gap or the valve corrupted it, so that it is excluded.</param>
internal sealed record Pulse(double Time, double CuffMmHg, double FootMmHg, double HeightMmHg, bool IsDisturbed)
{
    /// <summary>The height of the high-passed oscillation above zero.</summary>
    public double PeakMmHg { get; init; }

    /// <summary>Whether it is large and yet looks like neither of its neighbours.</summary>
    public bool IsMisshapen { get; init; }
}
