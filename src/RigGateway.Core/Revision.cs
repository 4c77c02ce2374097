namespace RigGateway;

/// <summary>
/// A number that changes with what is stored. It starts at random, so that it also differs after a restart on a machine
/// whose clock starts from the same time. It is thread-safe.
/// </summary>
internal sealed class Revision
{
    private int _number = Random.Shared.Next(1_000_000_000);

    public int Number => Volatile.Read(ref _number);

    /// <summary>Call it once the change can be read.</summary>
    public void Increment() => Interlocked.Increment(ref _number);
}
