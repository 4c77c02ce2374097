using System.Text.Json;
using System.Text.Json.Nodes;
using MQTTnet;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <param name="Topic">Without the rig's prefix.</param>
/// <param name="Seconds">When it arrived, on <see cref="Posix.Now"/>.</param>
internal sealed record ReceivedMessage(string Topic, string Text, double Seconds)
{
    public bool Retained { get; init; }

    public JsonNode Json => JsonNode.Parse(Text)!;
}

/// <summary>An MQTT client that keeps everything one rig publishes.</summary>
internal sealed class Subscriber(IMqttClient client, string prefix) : IDisposable
{
    /// <summary>How long any one thing is waited for. It is generous, as the machine may be busy.</summary>
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    private readonly List<ReceivedMessage> _received = [];
    private readonly Dictionary<string, int> _consumedCounts = [];

    public IMqttClient Client => client;

    /// <param name="port">A loopback port, or 0 if <paramref name="configure"/> names the server.</param>
    public static async Task<Subscriber> ConnectAsync(
        int port,
        string prefix,
        Action<MqttClientOptionsBuilder>? configure = null)
    {
        var options = port == 0
            ? new MqttClientOptionsBuilder()
            : new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port);
        configure?.Invoke(options);
        var builtOptions = options.Build();
        if (builtOptions.ChannelOptions is MqttClientTcpOptions tcp)
        {
            // With MQTTnet's 8 kB, a burst can shrink the window below one loopback segment, which stalls the sender.
            tcp.BufferSize = 1 << 18;
        }

        var subscriber = new Subscriber(new MqttClientFactory().CreateMqttClient(), prefix);
        subscriber.Client.ApplicationMessageReceivedAsync += received =>
            subscriber.StoreMessageAsync(received.ApplicationMessage);
        if (await subscriber.Client.ConnectAsync(builtOptions) is
            { ResultCode: not MqttClientConnectResultCode.Success } rejected)
        {
            subscriber.Dispose();
            throw new UnauthorizedAccessException($"{rejected.ResultCode}");
        }

        await subscriber.Client.SubscribeAsync($"{prefix}#");
        return subscriber;
    }

    /// <summary>Everything heard so far on a topic, or on any.</summary>
    public ReceivedMessage[] GetMessages(string? topic = null)
    {
        lock (_received)
        {
            return [.. _received.Where(message => topic is null || message.Topic == topic)];
        }
    }

    /// <summary>
    /// Waits for a message that comes after the last one this gave for the topic, and that meets the condition.
    /// </summary>
    public async Task<JsonNode> WaitForMessageAsync(
        string topic, Func<JsonNode, bool>? predicate = null, TimeSpan? timeout = null)
    {
        var deadline = Posix.Now + (timeout ?? DefaultTimeout).TotalSeconds;
        for (; Posix.Now < deadline; await Task.Delay(10))
        {
            foreach (var message in GetMessages(topic).Skip(_consumedCounts.GetValueOrDefault(topic)))
            {
                _consumedCounts[topic] = _consumedCounts.GetValueOrDefault(topic) + 1;
                if (predicate?.Invoke(message.Json) != false)
                {
                    return message.Json;
                }
            }
        }

        throw new TimeoutException(
            $"The expected message did not arrive on {topic}. The last was {GetMessages(topic).LastOrDefault()?.Text}");
    }

    /// <summary>Waits for a message whose <c>state</c> is this one.</summary>
    public Task<JsonNode> WaitForStateAsync(string topic, string state) =>
        WaitForMessageAsync(topic, message => message.GetString("state") == state);

    /// <summary>Makes <see cref="WaitForMessageAsync"/> pass over everything heard so far.</summary>
    public void SkipReceived()
    {
        lock (_received)
        {
            foreach (var (topic, count) in _received.CountBy(message => message.Topic))
            {
                _consumedCounts[topic] = count;
            }
        }
    }

    /// <summary>Sends a command, with an object's properties as its fields, and gives the reply.</summary>
    public async Task<JsonNode> SendCommandAsync(string command, object? fields = null)
    {
        var (payload, id) = (JsonSerializer.SerializeToNode(fields ?? new { })!, Guid.NewGuid().ToString());
        payload["id"] = id;
        await client.PublishStringAsync($"{prefix}cmd/{command}", payload.ToJsonString());
        return await WaitForMessageAsync("reply", reply => reply["id"]?.ToString() == id);
    }

    /// <summary>Sends a command that must be carried out.</summary>
    public async Task ExecuteCommandAsync(string command, object? fields = null)
    {
        if ((await SendCommandAsync(command, fields)).GetString("error") is { } error)
        {
            throw new InvalidOperationException($"{command} was refused: {error}");
        }
    }

    public void Dispose() => client.Dispose();

    private Task StoreMessageAsync(MqttApplicationMessage message)
    {
        var topic = message.Topic.StartsWith(prefix, StringComparison.Ordinal)
            ? message.Topic[prefix.Length..]
            : message.Topic;
        lock (_received)
        {
            var payload = message.ConvertPayloadToString() ?? "";
            _received.Add(new ReceivedMessage(topic, payload, Posix.Now) { Retained = message.Retain });
        }

        return Task.CompletedTask;
    }
}

internal static class JsonNodeExtensions
{
    public static string? GetString(this JsonNode message, string field) => message[field]?.GetValue<string>();

    /// <summary>NaN for null, so that no comparison holds.</summary>
    public static double GetNumber(this JsonNode message, string field) =>
        message[field]?.GetValue<double>() ?? double.NaN;

    public static double[] GetNumbers(this JsonNode message, string field) =>
        [.. message[field]!.AsArray().GetValues<double>()];

    public static bool HasWarning(this JsonNode health, string code) =>
        health["warnings"]!.AsArray().Any(warning => warning!.GetString("code") == code);
}
