using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RigGateway.Host.Settings;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Access;

/// <summary>Checks the key and the viewers' password, for MQTT and HTTP alike. It is thread-safe.</summary>
internal sealed class Authenticator(GatewaySettings settings, InstructorKey key, TimeProvider time)
{
    private const int UndelayedAttempts = 2;
    private const int MaxAddresses = 1024;
    private static readonly TimeSpan FailureWindow = TimeSpan.FromMinutes(1);

    private readonly Dictionary<IPAddress, (int Count, long Latest)> _failures = [];

    /// <summary>The key and the viewers' password, for checking a proof that reveals neither.</summary>
    public string[] Secrets => settings.ViewerPassword is { } password ? [key.Current, password] : [key.Current];

    public Role? GetRole(string? secret) =>
        IsSameSecret(secret, key.Current) ? Role.Instructor
        : settings.ViewerPassword is null || IsSameSecret(secret, settings.ViewerPassword) ? Role.Viewer
        : null;

    /// <summary>
    /// Counts a failed attempt, and returns the delay before the rejection: from 0.25 s at the third, doubling up to 4
    /// s. A correct key is never delayed, so failures from the same address cannot delay the instructor's Stop.
    /// </summary>
    public TimeSpan RecordFailure(IPAddress? address)
    {
        lock (_failures)
        {
            if (_failures.Count == MaxAddresses)
            {
                _failures.Remove(_failures.MinBy(entry => entry.Value.Latest).Key);
            }

            ref var failures = ref CollectionsMarshal.GetValueRefOrAddDefault(
                _failures, address ?? IPAddress.None, out _);
            var previousCount = time.GetElapsedTime(failures.Latest) < FailureWindow ? failures.Count : 0;
            failures = (Math.Min(previousCount + 1, UndelayedAttempts + 5), time.GetTimestamp());
            return TimeSpan.FromSeconds(
                failures.Count <= UndelayedAttempts ? 0 : 0.125 * (1 << (failures.Count - UndelayedAttempts)));
        }
    }

    private static bool IsSameSecret(string? input, string secret) => input is not null
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(input.AsSpan()), MemoryMarshal.AsBytes(secret.AsSpan()));
}
