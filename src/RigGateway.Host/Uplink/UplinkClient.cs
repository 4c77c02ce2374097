using MQTTnet;
using RigGateway.Host.Broker;
using RigGateway.Host.Settings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Uplink;

/// <summary>Mirrors every message to another broker, and reconnects on failure. It never blocks the rig.</summary>
internal sealed partial class UplinkClient(
    GatewaySettings settings, MqttCodec messages, CommandDispatcher dispatcher, RemoteRigRegistry remoteRigs,
    LiveQueue queue, RigBus bus,
    HealthRegistry health, TimeProvider time, ILogger<UplinkClient> logger)
    : BackgroundService, IRigListener
{
    private const string WarningCode = "uplink";
    private static readonly TimeSpan MaxBackOff = TimeSpan.FromSeconds(4);

    // Other clients flush their queues when they reconnect after an outage, at about the same time as this one.
    private static readonly TimeSpan ReconnectHoldOff = TimeSpan.FromSeconds(2);

    private readonly MqttClientOptions _options =
        UplinkOptions.Create(settings, will: messages.CreateStatusMessage(online: false).ToApplicationMessage());
    private readonly string _broker = settings.Uplink.Address!.OriginalString;
    private readonly DuplicateIdDetector _duplicateId =
        new($"{settings.TopicPrefix}info", () => messages.EncodeMessage(bus.GetLatest<InfoMessage>()!), time);

    private UplinkSession? _session;
    private volatile bool _isInHoldOff;

    public void OnMessage(RigMessage message)
    {
        if (_session is { } session)
        {
            session.EnqueueMessage(messages.EncodeMessage(message));
        }
        else if (message is SamplesMessage batch)
        {
            health.CountDropped("uplink_samples", batch.V.Length);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        PublishState(UplinkState.Connecting, null, null);
        for (var failureCount = 0; !stoppingToken.IsCancellationRequested; failureCount++)
        {
            try
            {
                using var session = new UplinkSession(
                    messages, dispatcher, remoteRigs, _duplicateId, () => health.CountDropped("uplink_messages"), time)
                { CommandValidator = ValidateCommand };
                await session.ConnectAsync(_options, stoppingToken);
                var serving = session.RunAsync(stoppingToken);
                await Task.WhenAny(serving, Task.Delay(_isInHoldOff ? ReconnectHoldOff : TimeSpan.Zero, stoppingToken));
                if (!serving.IsCompleted)
                {
                    _isInHoldOff = false;
                    await session.PublishStatusAsync(online: true, stoppingToken);
                    PublishState(UplinkState.Connected, null, session);
                    failureCount = 0;
                }

                await serving;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                var (state, detail) = UplinkOptions.DescribeFailure(error);
                if (state == UplinkState.Unreachable && _duplicateId.IsDetected)
                {
                    (state, detail) = (UplinkState.Refused, UplinkMessages.DuplicateId);
                }

                LogFailure(_isInHoldOff ? LogLevel.Debug : LogLevel.Warning, _broker, error);
                _isInHoldOff = true;
                PublishState(state, detail, null);

                // Jitter keeps many rigs from reconnecting simultaneously.
                var backOff = Math.Min(0.25 * Math.Pow(2, failureCount), MaxBackOff.TotalSeconds)
                    * (0.75 + Random.Shared.NextDouble() / 4);
                await Task.Delay(TimeSpan.FromSeconds(backOff), stoppingToken);
            }
        }
    }

    [LoggerMessage("The connection to the uplink {Broker} failed")]
    private partial void LogFailure(LogLevel level, string broker, Exception error);

    private ValidationError? ValidateCommand(string command)
    {
        if (!settings.Uplink.Commands)
        {
            return new("uplink-commands-off", UplinkMessages.CommandsOff);
        }

        if (_isInHoldOff && command != CommandRequest.Stop)
        {
            return new("uplink-just-back", UplinkMessages.JustReconnected);
        }

        return null;
    }

    // On the live thread, so that the state that is republished and the messages that follow it keep their order.
    private void PublishState(UplinkState state, Message? detail, UplinkSession? session) => queue.PostAction(() =>
    {
        _session = null;
        bus.Publish(new UplinkMessage(state, _broker, settings.Uplink.Commands, detail));
        _session = session;
        foreach (var message in bus.Retained)
        {
            session?.EnqueueMessage(messages.EncodeMessage(message));
        }

        if (detail is null)
        {
            health.ClearWarning(WarningCode);
        }
        else
        {
            health.SetWarning(
                WarningCode,
                HealthMessages.Uplink(_broker, state == UplinkState.Refused ? UplinkMessages.IsRefused
                    : UplinkMessages.IsUnreachable, detail));
        }
    });
}
