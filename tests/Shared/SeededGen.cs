using CsCheck;

namespace RigGateway.Tests;

internal static class SeededGen
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void CheckProperty<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 2026);
        for (var index = 0; index < count; index++)
        {
            var next = cases.Generate(random, null, out _);
            var error = Record.Exception(() => assert(next));
            Assert.True(error is null, error is null ? null : $"{CsCheck.Check.Print(next)}\n{error}");
        }
    }
}
