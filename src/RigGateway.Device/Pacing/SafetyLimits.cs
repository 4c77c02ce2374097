namespace RigGateway.Device.Pacing;

/// <summary>The thresholds of the safety rules. Each is a setting, and docs/safety.md gives its rule.</summary>
internal sealed record SafetyLimits
{
    /// <summary>The time allowed for killing a pacer and setting the line low.</summary>
    internal const double RecoveryMs = 250;

    public double MinBpm { get; init; } = 30;
    public double MaxBpm { get; init; } = 180;
    public double MinDuty { get; init; } = 0.1;
    public double MaxDuty { get; init; } = 0.8;
    public double MinSystoleMs { get; init; } = 80;
    public double MaxSystoleMs { get; init; } = 1500;
    public double MinDiastoleMs { get; init; } = 100;

    /// <summary>The maximum time that the line stays high if one process fails.</summary>
    public double MaxHighMs { get; init; } = 2000;

    /// <summary>The maximum time until one process responds to a hang of the other.</summary>
    public double MaxHangMs { get; init; } = 2000;

    public double MaxPressureMmHg { get; init; } = 220;
    public double OverPressureMs { get; init; } = 100;
    public double PressureLostMs { get; init; } = 2000;
    public double NoPulseSeconds { get; init; } = 300;
    public double UnattendedSeconds { get; init; } = 4 * 3600;

    internal double HeartbeatTimeoutSeconds => (Math.Min(MaxHangMs, MaxHighMs) - 2 * RecoveryMs) / 1000;
}
