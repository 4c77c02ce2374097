using System.Text.Json.Serialization;
using RigGateway.Rig.Protocols;

namespace RigGateway.Host.Protocols;

internal class ProtocolSummary(StoredProtocol stored)
{
    public string Id => stored.Id;

    public Message Name => stored.Protocol?.Name ?? stored.Id;

    public Message? About => stored.Protocol?.About;

    public double? Seconds => stored.Protocol?.Seconds;

    public double? LongestSeconds => stored.Protocol?.MaxSeconds;

    public bool Shipped => stored.Shipped;

    public Message? Error => stored.Error?.Message;

    public int? ErrorLine => stored.Error?.Line;

    public Message? Warning => stored.Protocol?.Warning;
}

internal sealed class ProtocolPreview(StoredProtocol stored) : ProtocolSummary(stored)
{
    public string Text { get; } = stored.Text;

    public IEnumerable<double>? Periods { get; } =
        stored.Protocol?.Beats.Select(beat => Math.Round(beat.PeriodSeconds, 6));

    public IEnumerable<double>? Duties { get; } = stored.Protocol?.Beats.Select(beat => Math.Round(beat.Duty, 4));

    public IReadOnlyList<Cue>? Cues { get; } = stored.Protocol?.Cues;

    public IEnumerable<ProtocolPause>? Pauses { get; } = stored.Protocol is { } protocol ? GetPauses(protocol) : null;

    private static IEnumerable<ProtocolPause> GetPauses(Protocol protocol)
    {
        var beat = 0;
        foreach (var segment in protocol.Segments)
        {
            beat += segment is BeatSegment ? 1 : 0;
            if (segment is PauseSegment)
            {
                yield return new ProtocolPause(beat, segment.Seconds);
            }
        }
    }
}

/// <param name="Beat">The index of the beat that follows the pause.</param>
internal sealed record ProtocolPause(int Beat, double Seconds);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(List<ProtocolSummary>))]
[JsonSerializable(typeof(ProtocolPreview))]
[JsonSerializable(typeof(ProtocolRoutes.ProtocolTextBody))]
internal sealed partial class ProtocolJsonContext : JsonSerializerContext;
