using System.Collections;
using System.Net;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using MQTTnet.Server;
using RigGateway.Host.Access;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

/// <summary>
/// Authenticates connections, and converts a client's publish to a command or discards it. None is forwarded.
/// </summary>
internal sealed partial class BrokerAccess(
    MqttCodec messages, Authenticator authenticator, ScramAuthenticator scram, CommandDispatcher dispatcher,
    HealthRegistry health,
    TimeProvider time, ILogger<BrokerAccess> logger)
{
    public const int MaxViewers = 400;
    public const int MaxInstructors = 50;
    private const string KeyItem = "key", RulesItem = "rules";

    private readonly int[] _connectionCounts = new int[2];

    // Two such clients take each other over for as long as they run, which must not fill the log.
    private readonly TokenBucket _takeoverLogLimit = new(perSecond: 1.0 / 60, burst: 4, time);

    public async Task OnValidatingConnectionAsync(ValidatingConnectionEventArgs connect)
    {
        try
        {
            connect.ReasonCode = await ValidateConnectionAsync(connect);
        }
        catch (MqttCommunicationException)
        {
            connect.ReasonCode = MqttConnectReasonCode.ProtocolError;
        }
    }

    public Task OnConnectedAsync(ClientConnectedEventArgs client) =>
        UpdateConnectionCountAsync(client.SessionItems, +1);

    public Task OnDisconnectedAsync(ClientDisconnectedEventArgs client)
    {
        if (client.DisconnectType == MqttClientDisconnectType.Takeover && TryAcquireLogPermit())
        {
            LogTakeover(NameSuggester.TruncateText(GetRules(client.SessionItems).ClientId!), client.RemoteEndPoint);
        }

        return UpdateConnectionCountAsync(client.SessionItems, -1);
    }

    /// <summary>
    /// The client's next packet is read only after this, so a flood of commands applies back-pressure to its own
    /// connection.
    /// </summary>
    /// <param name="send">Publishes the reply for an MQTT 5 response topic.</param>
    public Task OnPublishAsync(InterceptingPublishEventArgs publish, Action<Publication> send)
    {
        // The key is checked again, as it may have been replaced since this client connected.
        var role = publish.SessionItems[KeyItem] is string key && authenticator.GetRole(key) == Role.Instructor
            ? Role.Instructor
            : Role.Viewer;
        publish.ProcessPublish = false;
        if (messages.DecodeCommand(publish.ApplicationMessage, role, send) is { } command)
        {
            return dispatcher.SubmitCommandAsync(command).WaitAsync(publish.CancellationToken);
        }

        publish.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        return Task.CompletedTask;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "two MQTT clients have the id '{ClientId}', so the one at {EndPoint} was disconnected. Unless it was "
        + "reconnecting, give each an id of its own, or none.")]
    private partial void LogTakeover(string clientId, EndPoint endPoint);

    private static PacketRules GetRules(IDictionary session) => (PacketRules)session[RulesItem]!;

    private async Task<MqttConnectReasonCode> ValidateConnectionAsync(ValidatingConnectionEventArgs connect)
    {
        var role = connect.UserName == Role.Instructor.ToKebabCase() ? Role.Instructor : Role.Viewer;
        var channel = (ClientChannel)connect.ChannelAdapter;
        if (channel.Rules.ClientId!.Length > PacketRules.MaxTopicLength)
        {
            return MqttConnectReasonCode.ClientIdentifierNotValid;
        }

        if (connect.AuthenticationMethod is not (null or "" or ScramExchange.Mechanism))
        {
            return MqttConnectReasonCode.BadAuthenticationMethod;
        }

        var secret = connect.AuthenticationMethod == ScramExchange.Mechanism
            ? await scram.AuthenticateAsync(connect)
            : connect.Password;
        if (authenticator.GetRole(secret) is not { } allowed || allowed < role)
        {
            await Task.Delay(authenticator.RecordFailure((connect.RemoteEndPoint as IPEndPoint)?.Address), time);
            return MqttConnectReasonCode.BadUserNameOrPassword;
        }

        if (_connectionCounts[(int)role] >= (role == Role.Viewer ? MaxViewers : MaxInstructors))
        {
            health.CountDropped("connections");
            return MqttConnectReasonCode.ServerBusy;
        }

        connect.SessionItems[KeyItem] = role == Role.Instructor ? secret : null;
        connect.SessionItems[RulesItem] = channel.Rules;
        channel.PendingConnection.Dispose();
        return MqttConnectReasonCode.Success;
    }

    private bool TryAcquireLogPermit()
    {
        lock (_takeoverLogLimit)
        {
            return _takeoverLogLimit.TryAcquireToken();
        }
    }

    private Task UpdateConnectionCountAsync(IDictionary session, int change)
    {
        Interlocked.Add(ref _connectionCounts[(int)(session[KeyItem] is null ? Role.Viewer : Role.Instructor)], change);
        return Task.CompletedTask;
    }
}
