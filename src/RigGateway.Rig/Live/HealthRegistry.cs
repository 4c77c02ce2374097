using System.Collections.Concurrent;

namespace RigGateway.Rig.Live;

internal sealed class HealthRegistry
{
    private readonly ConcurrentDictionary<string, Warning> _warnings = [];
    private readonly ConcurrentDictionary<string, long> _drops = [];

    public IEnumerable<Warning> Warnings => _warnings.Values;

    public IReadOnlyDictionary<string, long> Drops =>
        new SortedDictionary<string, long>(_drops, StringComparer.Ordinal);

    /// <summary>Sets a warning until <see cref="ClearWarning"/>, replacing any with the same code.</summary>
    public void SetWarning(string code, Message message) =>
        _warnings[code] = new Warning(code, WarningLevel.Warning, message);

    public void ClearWarning(string code) => _warnings.TryRemove(code, out _);

    /// <param name="counterName">A snake_case name for what was dropped, such as <c>recorder_messages</c>.</param>
    public void CountDropped(string counterName, long count = 1) =>
        _drops.AddOrUpdate(counterName, (_, increment) => increment, (_, total, increment) => total + increment, count);
}
