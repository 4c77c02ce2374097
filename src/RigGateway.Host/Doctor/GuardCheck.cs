using RigGateway.Device.Pacing;

namespace RigGateway.Host.Doctor;

/// <summary>Compares the safety limits with the circuit of hardware/guard.md, which software cannot detect.</summary>
internal static class GuardCheck
{
    /// <summary>
    /// The longest systole that the simulated guard passes at its fastest corner, after the shortest diastole.
    /// </summary>
    public const double MaxSystoleMs = 1600;

    public const double MinDiastoleMs = 100;

    private const string CheckName = "guard";

    /// <summary>A warning for each limit that allows a beat which the guard would cut short.</summary>
    public static IEnumerable<CheckResult> CheckLimits(SafetyLimits limits)
    {
        if (limits.MaxSystoleMs > MaxSystoleMs)
        {
            yield return CheckResult.CreateWarning(
                CheckName,
                DoctorMessages.GuardSystole(limits.MaxSystoleMs, MaxSystoleMs),
                DoctorMessages.GuardSystoleAdvice(MaxSystoleMs));
        }

        if (limits.MinDiastoleMs < MinDiastoleMs)
        {
            yield return CheckResult.CreateWarning(
                CheckName,
                DoctorMessages.GuardDiastole(limits.MinDiastoleMs, MinDiastoleMs),
                DoctorMessages.GuardDiastoleAdvice(MinDiastoleMs));
        }
    }
}
