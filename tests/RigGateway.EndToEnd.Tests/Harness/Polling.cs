using System.Runtime.CompilerServices;

namespace RigGateway.EndToEnd.Tests.Harness;

internal static class Polling
{
    public static async Task WaitUntilAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))]
        string text = "")
    {
        var deadline = Posix.Now + Subscriber.DefaultTimeout.TotalSeconds;
        for (; !await condition(); await Task.Delay(50))
        {
            if (Posix.Now > deadline)
            {
                throw new TimeoutException($"This never held: {text}");
            }
        }
    }
}
