using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public class AsyncApiTests
{
    private static readonly Topic[] Described =
    [
        .. ApiDocument.ReadDocument("asyncapi.yaml")["operations"]!.AsObject()
            .SelectMany(operation => GetTopics(operation.Value!)),
    ];

    [Fact]
    public async Task The_official_parser_accepts_the_document()
    {
        PeerPrograms.FindNodePackage("@asyncapi/parser");

        var run = await Shell.RunProgramAsync(
            Prerequisites.FindProgram("node"), Repository.GetPath("tests/peers/validate.js"),
            Repository.GetPath("docs/asyncapi.yaml"));

        Assert.True(run is { ExitCode: 0, Output: "valid\n" }, run.Output + run.Error);
    }

    [Fact]
    public async Task A_gateway_carries_out_every_example_and_publishes_exactly_what_is_described()
    {
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("rig1");
        using var trigger = new ValveProbe();
        await using var gateway = await new TestGateway(
            "--demo", "--uplink", $"mqtt://127.0.0.1:{broker.Port}", "--trigger", trigger.Address)
        {
            Environment = { ["RIG_GATEWAY_UPLINK_PASSWORD"] = Mosquitto.Password },
        }.StartAsync();
        using var rig = await gateway.ConnectInstructorAsync();
        await rig.SendCommandAsync("demo", new { distal = true });
        await rig.ExecuteCommandAsync("trigger");
        var (commands, published) = (Described.Where(topic => topic.IsCommand).ToArray(),
            Described.Where(topic => !topic.IsCommand).ToArray());
        await Polling.WaitUntilAsync(() =>
            Task.FromResult(published.All(topic => topic.Name == "reply" || rig.GetMessages(topic.Name).Length > 0)));

        foreach (var command in commands)
        {
            await ExerciseRigAsync(command, rig);
        }

        var reply = (await rig.SendCommandAsync("no-such-command")).GetString("error")!;
        Assert.Equal(
            commands.Select(command => command.Name).Order(),
            FindNamesAfter("The commands are ", reply).Select(name => $"cmd/{name}").Order());

        var received = rig.GetMessages().Where(message => !message.Topic.StartsWith("cmd/", StringComparison.Ordinal))
            .ToLookup(message => message.Topic);
        Assert.Equal(published.Select(topic => topic.Name).Order(), received.Select(topic => topic.Key).Order());
        Assert.All(
            published, topic => ApiDocument.AssertMatchesSchema(
                topic.Message["payload"]!, topic.Name,
                received[topic.Name].Select(message =>
                    topic.Message.GetString("contentType") == "text/plain"
                        ? JsonValue.Create(message.Text)
                        : message.Json)));

        using var lateSubscriber = await gateway.ConnectViewerAsync();
        await lateSubscriber.SendCommandAsync("demo");
        Assert.Equal(published.Where(topic => topic.Retained).Select(topic => topic.Name).Order(),
            lateSubscriber.GetMessages().Where(message => message.Retained).Select(message => message.Topic).Order());
    }

    private static async Task ExerciseRigAsync(Topic command, Subscriber rig)
    {
        var (name, schema) = (command.Name["cmd/".Length..], command.Message["payload"]!);
        JsonNode[] examples = [.. command.Message["examples"]!.AsArray().Select(example => example!["payload"]!)];
        Assert.NotEmpty(examples);
        ApiDocument.AssertMatchesSchema(schema, $"An example of {name}", examples);

        // The refusal of an unknown field lists the fields that are the command's own. Stop takes anything.
        var reply = (await rig.SendCommandAsync(name, new { no_such_field = 1 })).GetString("error");
        Assert.Equal(
            schema["properties"]?.AsObject().Select(field => field.Key).Except(["id", "deadline"]).Order(),
            reply is null ? null : FindNamesAfter("This command takes ", reply).Except(["no field but id"]).Order());

        if (name == "continue")
        {
            await rig.SendCommandAsync("protocol", new { text = "hold beats=1\nwait Go on.\nhold seconds=600" });
            await rig.WaitForMessageAsync("protocol", protocol => protocol.GetString("wait") == "Go on.");
        }

        foreach (var example in examples)
        {
            // A calibration has to wait some seconds for the pressure to settle after the stop.
            string? error = null;
            await Polling.WaitUntilAsync(async () =>
                (error = (await rig.SendCommandAsync(name, example)).GetString("error"))?.Contains("not flat") != true);
            Assert.True(error is null, $"{name} was refused: {error}");
        }

        if (name == "reflex")
        {
            await rig.WaitForMessageAsync("reflex", reflex => reflex["vagal_hz"] is not null);
        }
    }

    private static string[] FindNamesAfter(string words, string reply) =>
        reply.Split(words)[1].TrimEnd('.').Split(", ");

    /// <summary>One topic for each example of the channel's parameter, if it has one beside the rig's id.</summary>
    private static IEnumerable<Topic> GetTopics(JsonNode operation)
    {
        var channel = operation["channel"]!;
        var address = channel.GetString("address")!["rig/{id}/".Length..];
        var (parameter, choices) = channel["parameters"]!.AsObject().SingleOrDefault(each => each.Key != "id");
        return (choices?["examples"]!.AsArray().Select(choice => address.Replace($"{{{parameter}}}", $"{choice}"))
            ?? [address]).Select(name => new Topic(
            name, operation.GetString("action") == "receive", (bool?)operation["bindings"]?["mqtt"]?["retain"] == true,
            channel["messages"]!.AsObject().Single().Value!));
    }

    private sealed record Topic(string Name, bool IsCommand, bool Retained, JsonNode Message);
}
