using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using MQTTnet;
using RigGateway.Device;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Uplink;

/// <param name="Online">By its <c>status</c>.</param>
/// <param name="AgeSeconds">Since its last live summary; null if only a retained one has come.</param>
/// <param name="Summary">As that rig sent it, so any field may be missing.</param>
internal sealed record ListedRig(string Id, bool Online, bool Own, double? AgeSeconds, object? Summary);

internal sealed record RigList(UplinkMessage? Uplink, IReadOnlyList<ListedRig> Rigs);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RigList))]
[JsonSerializable(typeof(SummaryMessage))]
[JsonSerializable(typeof(JsonElement))]
internal sealed partial class UplinkJsonContext : JsonSerializerContext;

/// <summary>
/// The other rigs on the uplink's broker. They are subscribed to only while a client polls. It is thread-safe.
/// </summary>
internal sealed class RemoteRigRegistry(GatewaySettings settings, RigBus bus, RigClock clock)
{
    private const int MaxRigs = 500, MaxSummaryBytes = 4096;
    private const double SubscriptionSeconds = 15;

    private readonly ConcurrentDictionary<string, (bool Online, double? ReceivedTime, JsonElement? Summary)> _rigs = [];
    private double _lastRequestTime = double.NegativeInfinity;

    public static IReadOnlyList<string> Topics { get; } = ["rig/+/status", "rig/+/summary"];

    public bool IsRequested => clock.Now - _lastRequestTime < SubscriptionSeconds;

    public RigList ListRigs()
    {
        if (!IsRequested)
        {
            _rigs.Clear();
        }

        var now = _lastRequestTime = clock.Now;
        var localSummary = bus.GetLatest<SummaryMessage>();
        var rigs = _rigs
            .Select(rig => new ListedRig(
                rig.Key, rig.Value.Online, Own: false, now - rig.Value.ReceivedTime, rig.Value.Summary))
            .Append(new ListedRig(settings.Id, Online: true, Own: true, now - localSummary?.T, localSummary))
            .OrderBy(rig => rig.Id, StringComparer.Ordinal);
        return new RigList(bus.GetLatest<UplinkMessage>(), [.. rigs]);
    }

    public void AddMessage(MqttApplicationMessage message)
    {
        if (message.Topic.Split('/') is not ["rig", { Length: <= 64 } id, var kind] || id == settings.Id
            || message.Payload.Length > MaxSummaryBytes || (_rigs.Count >= MaxRigs && !_rigs.ContainsKey(id)))
        {
            return;
        }

        var (rig, payload) = (_rigs.GetValueOrDefault(id), message.Payload.ToArray());
        if (payload is [])
        {
            // Clearing a retained topic is how a rig is removed from a broker.
            _rigs.TryRemove(id, out _);
        }
        else
        {
            _rigs[id] = kind == "status" ? rig with { Online = payload.AsSpan().SequenceEqual("online"u8) }
                : rig with { ReceivedTime = message.Retain ? null : clock.Now, Summary = ParseObject(payload) };
        }
    }

    private static JsonElement? ParseObject(byte[] payload)
    {
        try
        {
            // Serializing it once detects invalid Unicode, which would otherwise fail the response for every rig.
            var summary =
                JsonSerializer.SerializeToElement(
                JsonElement.Parse(payload, new JsonDocumentOptions { MaxDepth = 8 }),
                UplinkJsonContext.Default.JsonElement);
            return summary.ValueKind == JsonValueKind.Object ? summary : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
