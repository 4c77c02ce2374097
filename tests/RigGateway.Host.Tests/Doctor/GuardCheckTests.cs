using RigGateway.Device.Pacing;
using RigGateway.Host.Doctor;

namespace RigGateway.Host.Tests.Doctor;

public sealed class GuardCheckTests
{
    [Theory]
    [InlineData(1500, 100, null)]
    [InlineData(1600, 100, null)]
    [InlineData(1601, 100, "max_systole_ms is 1601, but the guard may end a systole at 1600 ms.")]
    [InlineData(1500, 99, "min_diastole_ms is 99, but the guard needs 100 ms to recover")]
    public void A_limit_that_the_guard_would_not_pass_is_a_warning(double systoleMs, double diastoleMs, string? found)
    {
        var results = GuardCheck.CheckLimits(new SafetyLimits { MaxSystoleMs = systoleMs, MinDiastoleMs = diastoleMs });

        if (found is null)
        {
            Assert.Empty(results);
            return;
        }

        var result = Assert.Single(results);
        Assert.Equal(CheckStatus.Warning, result.Verdict);
        Assert.StartsWith(found, result.Found?.ToString());
    }
}
