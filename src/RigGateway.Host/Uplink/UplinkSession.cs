using MQTTnet;
using MQTTnet.Protocol;
using RigGateway.Host.Broker;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Uplink;

internal sealed class UplinkRefusedException(Message reason) : Exception(reason.ToString()), ILocalizedException
{
    public Message LocalizedMessage => reason;
}

/// <summary>
/// One connection to the other broker. It is closed as soon as a ping times out, so a delayed command is never read. A
/// rejection is an <see cref="UplinkRefusedException"/>.
/// </summary>
internal sealed class UplinkSession(
    MqttCodec messages, CommandDispatcher dispatcher, RemoteRigRegistry remoteRigs, DuplicateIdDetector duplicateId,
    Action onDropped, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(3);

    private readonly IMqttClient _client =
        new MqttClientFactory().CreateMqttClient(new UplinkChannel.Factory(messages.StopTopic));

    private readonly Outbox _outbox = new(onDropped);

    private bool _isTakenOver;

    /// <summary>Returns the error for a command that must not be executed now, or null.</summary>
    public required Func<string, ValidationError?> CommandValidator { get; init; }

    private FlushScheduler Scheduler => field ??= new(_outbox, time);

    /// <summary>Never blocks. Samples are always batched, because the other broker may serve many rigs.</summary>
    public void EnqueueMessage(Publication message)
    {
        _outbox.Add(message);
        if (message.Samples is null)
        {
            Scheduler.QueueFlush();
        }
        else
        {
            Scheduler.QueueDelayedFlush();
        }
    }

    public async Task ConnectAsync(MqttClientOptions options, CancellationToken stoppingToken)
    {
        _client.ApplicationMessageReceivedAsync += received => OnReceivedAsync(received.ApplicationMessage);
        _client.DisconnectedAsync += lost =>
            Task.FromResult(_isTakenOver = lost.Reason == MqttClientDisconnectReason.SessionTakenOver);
        var result = await CallWithTimeoutAsync(
            cancellationToken => _client.ConnectAsync(options, cancellationToken), stoppingToken);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new UplinkRefusedException(UplinkMessages.ConnectRefused(result.ResultCode.ToKebabCase()));
        }

        var commands = new MqttTopicFilterBuilder().WithTopic($"{messages.CommandPrefix}#").WithRetainAsPublished()
            .WithRetainHandling(MqttRetainHandling.DoNotSendOnSubscribe).Build();
        await CallWithTimeoutAsync(
            cancellationToken => _client.SubscribeAsync(commands, cancellationToken), stoppingToken);
        var info = duplicateId.OnConnected();
        await CallWithTimeoutAsync(
            cancellationToken => _client.SubscribeAsync(info.Topic, cancellationToken: cancellationToken),
            stoppingToken);
        EnqueueMessage(info);
    }

    /// <summary>At QoS 1, so that the broker's acknowledgement reports a rejection by its access list.</summary>
    public async Task PublishStatusAsync(bool online, CancellationToken stoppingToken)
    {
        var status = messages.CreateStatusMessage(online).ToApplicationMessage();
        status.QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce;
        if (!(await CallWithTimeoutAsync(
            cancellationToken => _client.PublishAsync(status, cancellationToken), stoppingToken))
            .IsSuccess)
        {
            throw new UplinkRefusedException(UplinkMessages.PublishDenied(status.Topic));
        }
    }

    public async Task RunAsync(CancellationToken stoppingToken)
    {
        try
        {
            await await Task.WhenAny(ForwardOutboxAsync(stoppingToken), MonitorConnectionAsync(stoppingToken));
        }
        catch (Exception) when (_isTakenOver)
        {
            throw new UplinkRefusedException(UplinkMessages.DuplicateId);
        }
    }

    /// <summary>Closes without a DISCONNECT, so the broker publishes the will.</summary>
    public void Dispose()
    {
        _outbox.Complete();
        _client.Dispose();
    }

    private static async Task<T> CallWithTimeoutAsync<T>(
        Func<CancellationToken, Task<T>> call, CancellationToken stoppingToken)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
        timeout.CancelAfter(ResponseTimeout);
        return await call(timeout.Token).WaitAsync(timeout.Token);
    }

    private async Task ForwardOutboxAsync(CancellationToken stoppingToken)
    {
        while (await _outbox.WaitForFlushAsync())
        {
            while (_outbox.DequeueMessage()?.ToApplicationMessage() is { } message)
            {
                duplicateId.OnSent(message);
                await _client.PublishAsync(message, stoppingToken);
            }
        }
    }

    private async Task MonitorConnectionAsync(CancellationToken stoppingToken)
    {
        for (var isSubscribed = false; ; await Task.Delay(500, stoppingToken))
        {
            await _client.PingAsync(stoppingToken).WaitAsync(ResponseTimeout, stoppingToken);
            if (remoteRigs.IsRequested != isSubscribed)
            {
                isSubscribed = !isSubscribed;
                foreach (var topic in RemoteRigRegistry.Topics)
                {
                    await (isSubscribed
                            ? _client.SubscribeAsync(topic, cancellationToken: stoppingToken)
                            : (Task)_client.UnsubscribeAsync(topic, stoppingToken))
                        .WaitAsync(ResponseTimeout, stoppingToken);
                }
            }
        }
    }

    private Task OnReceivedAsync(MqttApplicationMessage message)
    {
        if (messages.DecodeCommand(message, Role.Instructor, EnqueueMessage) is { } command)
        {
            // Not awaited: the library would buffer incoming messages without limit meanwhile, and deliver them late.
            _ = dispatcher.SubmitCommandAsync(command with { Error = command.Error ?? CommandValidator(command.Name) });
        }
        else
        {
            duplicateId.OnReceived(message);
            remoteRigs.AddMessage(message);
        }

        return Task.CompletedTask;
    }
}
