using System.IO.Pipelines;
using System.Net;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Server;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

internal sealed class KestrelAdapter(
    MqttCodec messages, MessageRouter router, HealthRegistry health, TimeProvider time, ILogger<ClientChannel> logger)
    : IMqttServerAdapter
{
    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public Task ServeTcpAsync(ConnectionContext connection) =>
        ServeConnectionAsync(
            connection.Transport.Input, connection.Transport.Output, connection.RemoteEndPoint, connection.Features);

    public async Task ServeWebSocketAsync(HttpContext request)
    {
        if (!request.WebSockets.IsWebSocketRequest)
        {
            throw new ValidationException("not-a-websocket", CommandMessages.NotAWebsocket);
        }

        var protocol =
            request.WebSockets.WebSocketRequestedProtocols.FirstOrDefault(name =>
                name.StartsWith("mqtt", StringComparison.Ordinal));
        using var socket = await request.WebSockets.AcceptWebSocketAsync(protocol);
        await using var stream = WebSocketStream.Create(
            socket, WebSocketMessageType.Binary, closeTimeout: TimeSpan.FromSeconds(1));
        var remote = new IPEndPoint(
            request.Connection.RemoteIpAddress ?? IPAddress.None, request.Connection.RemotePort);
        await ServeConnectionAsync(PipeReader.Create(stream), PipeWriter.Create(stream), remote, request.Features);
    }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger) => Task.CompletedTask;

    public Task StopAsync() => Task.CompletedTask;

    public void Dispose()
    {
    }

    private async Task ServeConnectionAsync(
        PipeReader input, PipeWriter output, EndPoint? remote, IFeatureCollection features)
    {
        var slot = features.GetRequiredFeature<PendingConnections.PendingConnection>();
        var formatter = new MqttPacketFormatterAdapter(new MqttBufferWriter(1024, PacketHeader.MaxPacketBytes));
        var rules = new PacketRules(messages.StopTopic, time);
        var outbox = new Outbox(() => health.CountDropped("subscriber_messages"));
        var writer = new ClientWriter(formatter, rules, outbox, slot.Abort, time);
        var channel =
            new ClientChannel(input, formatter, rules, writer, router, slot, time, logger) { RemoteEndPoint = remote };
        var writing = channel.WritePacketsAsync(output);
        try
        {
            await (ClientHandler?.Invoke(channel) ?? Task.CompletedTask);
        }
        finally
        {
            router.RemoveClient(writer);
            outbox.Complete();

            // Time to flush a rejection, but not a slow client's backlog.
            if (await Task.WhenAny(writing, Task.Delay(TimeSpan.FromSeconds(1), time)) != writing)
            {
                slot.Abort();
                await writing;
            }
        }
    }
}
