using RigGateway.Rig;

namespace RigGateway.Host.Health;

/// <summary>Whether the live thread and the pacer are both making progress. It is thread-safe.</summary>
internal sealed class LivenessCheck(Pipeline rig)
{
    private const double StallTimeoutSeconds = 2;

    public Message? StallReason => rig.Clock.Now - rig.LastTickTime > StallTimeoutSeconds
        ? SystemMessages.PipelineStalled
        : rig.Clock.Now - rig.Pacer.LastReportTime > StallTimeoutSeconds ? SystemMessages.PacerStalled
        : null;
}
