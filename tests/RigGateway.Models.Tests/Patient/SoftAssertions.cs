namespace RigGateway.Models.Tests.Patient;

/// <summary>Gathers comparisons with reference figures, so that one failure lists every figure that is off.</summary>
internal sealed class SoftAssertions : IDisposable
{
    private readonly List<string> _failures = [];

    public void AssertNear(string name, double expected, double actual, double tolerance)
    {
        if (!(Math.Abs(actual - expected) <= tolerance))
        {
            _failures.Add($"{name} is {actual:G6}, not {expected} ± {tolerance:G3}");
        }
    }

    public void AssertWithinPercent(string name, double expected, double actual, double percent) =>
        AssertNear(name, expected, actual, Math.Abs(expected) * percent / 100);

    public void Dispose() => Assert.True(_failures.Count == 0, string.Join('\n', _failures));
}
