namespace RigGateway.Device.Pacing;

/// <summary>Detects a hung pacer from its reports. Times are seconds.</summary>
internal sealed class PacerWatchdog(SafetyLimits limits, double startTime)
{
    // A cold start on a busy Raspberry Pi. The line is low throughout.
    private const double StartTimeoutSeconds = 20;

    private double _deadline = startTime + StartTimeoutSeconds;
    private double? _highSince;
    private double? _triggerHighSince;

    public void RecordReport(PacerReportKind kind, double time)
    {
        _deadline = time + limits.HeartbeatTimeoutSeconds;
        _highSince = kind switch
        {
            PacerReportKind.Rise => time,
            PacerReportKind.Fall => null,
            _ => _highSince,
        };
        _triggerHighSince = kind switch
        {
            PacerReportKind.TriggerRise => time,
            PacerReportKind.TriggerFall => null,
            _ => _triggerHighSince,
        };
    }

    public bool HasHung(double now)
    {
        var maxHighSeconds = (limits.MaxHighMs - SafetyLimits.RecoveryMs) / 1000;
        if (now - _highSince > maxHighSeconds)
        {
            return true;
        }

        if (now - _triggerHighSince > maxHighSeconds)
        {
            return true;
        }

        return now > _deadline;
    }
}
