using System.Collections.Concurrent;
using MQTTnet;
using RigGateway.Host.Broker;

namespace RigGateway.Host.Uplink;

/// <summary>
/// Detects another gateway with the same id. A broker gives the session to the latest connection, and Mosquitto closes
/// the other without a reason code. So each gateway publishes a retained <c>info</c> on connecting, and checks on
/// reconnecting whether another has replaced it.
/// </summary>
internal sealed class DuplicateIdDetector(string topic, Func<Publication> createInfo, TimeProvider time)
{
    private const int MaxStoredPayloads = 100;
    private static readonly TimeSpan DetectionLifetime = TimeSpan.FromSeconds(30);

    private readonly ConcurrentQueue<string> _sent = [];
    private bool _hasPublishedBefore;
    private long? _detectedTimestamp;

    public bool IsDetected => _detectedTimestamp is { } timestamp && time.GetElapsedTime(timestamp) < DetectionLifetime;

    /// <summary>Returns the message whose topic a new connection subscribes to, and which it then publishes.</summary>
    public Publication OnConnected()
    {
        // The first connection may receive this gateway's own message from its previous run.
        _hasPublishedBefore = !_sent.IsEmpty;
        return createInfo();
    }

    public void OnSent(MqttApplicationMessage message)
    {
        if (message.Topic == topic)
        {
            _sent.Enqueue(message.ConvertPayloadToString());
            _ = _sent.Count > MaxStoredPayloads && _sent.TryDequeue(out _);
        }
    }

    public void OnReceived(MqttApplicationMessage message)
    {
        if (message.Topic == topic && _hasPublishedBefore && !_sent.Contains(message.ConvertPayloadToString()))
        {
            _detectedTimestamp = time.GetTimestamp();
        }
    }
}
