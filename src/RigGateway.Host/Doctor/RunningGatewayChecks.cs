using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Exceptions;
using RigGateway.Device.Sensors;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Doctor;

/// <summary>A running gateway holds the ports and the line, so these checks query it as a viewer.</summary>
internal static class RunningGatewayChecks
{
    private static readonly string[] Topics = ["info", "pacing", "health", "sensors/+"];

    /// <summary>Only the installed service is stopped through systemd.</summary>
    public static Message GetStopInstruction(GatewaySettings settings) =>
        settings.IsInstalledService ? DoctorMessages.StopService : DoctorMessages.StopWithCtrlC;

    public static async Task<IReadOnlyList<CheckResult>> QueryGatewayAsync(
        GatewaySettings settings, CancellationToken cancellationToken)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(TimeSpan.FromSeconds(20));
        try
        {
            return [.. CheckState(await ReadRetainedMessagesAsync(settings, timeout.Token), settings)];
        }
        catch (Exception error) when (error is MqttCommunicationException or OperationCanceledException
            or MqttClientNotConnectedException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return
            [
                CheckResult.CreateFailure(
                    "gateway", DoctorMessages.NoAnswer(settings.DataDirectory, settings.MqttPort),
                    settings.IsInstalledService ? DoctorMessages.RestartService : DoctorMessages.UseSameSettings),
            ];
        }
    }

    private static IEnumerable<CheckResult> CheckState(
        IReadOnlyDictionary<string, JsonNode> messages, GatewaySettings settings)
    {
        var (info, pacing, health) = (messages["info"], messages["pacing"], messages["health"]);
        var (source, isRealTime) = ((string)info["source"]!, (bool)health["realtime"]!);
        yield return CheckResult.CreateNote(
            "gateway",
            DoctorMessages.Running((string)info["version"]!, (string)info["urls"]![0]!, source),
            source == "rig" ? DoctorMessages.SeeRawBytes(GetStopInstruction(settings)) : null);
        foreach (var channel in GetChannelNames(info))
        {
            var sensor = messages[$"sensors/{channel}"];
            yield return $"{sensor["state"]}" == SensorState.Ok.ToKebabCase()
                ? CheckResult.CreateOk(
                    channel,
                    DoctorMessages.SensorOk(
                        (string)sensor["port"]!, (double?)sensor["rate_hz"], (long)sensor["rejected"]!))
                : CheckResult.CreateFailure(channel, ReadMessage(sensor["detail_ref"]));
        }

        yield return pacing["fault"] is { } fault
            ? CheckResult.CreateFailure("pump", ReadMessage(fault["message_ref"]))
            : CheckResult.CreateOk("pump", DoctorMessages.PumpState((string)pacing["state"]!));
        yield return source == "rig" || isRealTime
            ? AccessChecks.CheckRealTimePriority(isRealTime, DoctorMessages.ThePacer)
            : CheckResult.CreateNote("priority", DoctorMessages.RealtimeNotNeeded);
        if (health["edge_lateness_us"] is { } lateness && lateness["max"] is { } worst)
        {
            yield return CheckResult.CreateNote("timing", DoctorMessages.Lateness((long?)lateness["p50"], (long)worst));
        }

        foreach (var warning in health["warnings"]!.AsArray())
        {
            yield return CheckResult.CreateNote($"{warning!["code"]}", ReadMessage(warning["message_ref"]));
        }
    }

    private static Message ReadMessage(JsonNode? reference) =>
        MessageReference.Parse(reference?.ToJsonString()) ?? Message.Empty;

    private static IEnumerable<string> GetChannelNames(JsonNode info) =>
        info["channels"]!.AsArray().Select(channel => (string)channel!["name"]!);

    private static async Task<IReadOnlyDictionary<string, JsonNode>> ReadRetainedMessagesAsync(
        GatewaySettings settings, CancellationToken cancellationToken)
    {
        var (messages, complete) = (new ConcurrentDictionary<string, JsonNode>(),
            new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            messages[received.ApplicationMessage.Topic.Split('/', 3)[2]] =
                JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!;
            _ = Topics.SkipLast(1).All(messages.ContainsKey)
                && GetChannelNames(messages["info"]).All(channel => messages.ContainsKey($"sensors/{channel}"))
                && complete.TrySetResult();
            return Task.CompletedTask;
        };

        // The certificate is for the name that others use, and this connection never leaves the machine.
        await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithEndPoint(new IPEndPoint(settings.LocalAddress, settings.MqttPort))
                .WithCredentials("doctor", settings.ViewerPassword ?? "")
                .WithTlsOptions(tls =>
                    tls.UseTls(settings.TlsCertificate is not null).WithTargetHost("localhost")
                        .WithCertificateValidationHandler(_ => true))
                .Build(), cancellationToken);
        foreach (var topic in Topics)
        {
            await client.SubscribeAsync($"rig/+/{topic}", cancellationToken: cancellationToken);
        }

        await complete.Task.WaitAsync(cancellationToken);
        await client.DisconnectAsync(cancellationToken: cancellationToken);
        return messages;
    }
}
