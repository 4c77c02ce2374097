namespace RigGateway.Rig.Health;

/// <summary>Machine state that is slow to query, so it is read off the live thread and cached here.</summary>
internal sealed class MachineStatus
{
    public long? FreeDiskMb { get; set; }

    public double? CpuTemperatureC { get; set; }

    /// <summary>The page's addresses. The list is a new one only when they have changed.</summary>
    public required IReadOnlyList<string> Urls { get; set; }
}
