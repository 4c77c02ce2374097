using MQTTnet.Protocol;
using MQTTnet.Server;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

/// <summary>MQTTnet accepts clients and commands, and <see cref="MessageRouter"/> sends the messages.</summary>
internal sealed class EmbeddedBroker : IRigListener, IHostedLifecycleService, IDisposable
{
    private static readonly TimeSpan DrainDelay = TimeSpan.FromMilliseconds(100);

    private readonly MqttCodec _messages;
    private readonly MessageRouter _router;
    private readonly MqttServer _server;
    private readonly Task _routing;

    public EmbeddedBroker(MqttCodec messages, MessageRouter router, KestrelAdapter adapter, BrokerAccess access)
    {
        (_messages, _router, _routing) = (messages, router, router.RunAsync());
        _server = new MqttServerFactory().CreateMqttServer(
            new MqttServerOptions { DefaultCommunicationTimeout = TimeSpan.FromSeconds(5) }, [adapter]);
        _server.ValidatingConnectionAsync += access.OnValidatingConnectionAsync;
        _server.ClientConnectedAsync += access.OnConnectedAsync;
        _server.ClientDisconnectedAsync += access.OnDisconnectedAsync;
        _server.InterceptingPublishAsync += publish => access.OnPublishAsync(publish, router.Publish);
    }

    public void OnMessage(RigMessage message)
    {
        // Without the router no client would learn of a fault, so its exception stops the gateway.
        if (_routing.IsFaulted)
        {
            _routing.GetAwaiter().GetResult();
        }

        _router.Publish(_messages.EncodeMessage(message));
    }

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await _server.StartAsync();
        _router.Publish(_messages.CreateStatusMessage(online: true));
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        _router.Publish(_messages.CreateStatusMessage(online: false));
        _router.Complete();
        await _routing;

        // A DISCONNECT would overtake the messages in a slow client's queue.
        await Task.Delay(DrainDelay, cancellationToken);
        await _server.StopAsync(new MqttServerStopOptions
        {
            DefaultClientDisconnectOptions = new() { ReasonCode = MqttDisconnectReasonCode.ServerShuttingDown },
        });
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _server.Dispose();
}
