using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Host.Http;
using RigGateway.Host.Logging;
using RigGateway.Host.Run;

namespace RigGateway.Host.Tests.Logging;

public sealed class LoggingTests : IDisposable
{
    private readonly RingBufferLoggerProvider _ringBuffer = new(new FakeTimeProvider(DateTimeOffset.UnixEpoch));

    public void Dispose() => _ringBuffer.Dispose();

    [Fact]
    public void The_ring_buffer_keeps_the_latest_500_entries_with_their_times()
    {
        for (var number = 1; number <= 600; number++)
        {
            _ringBuffer.Log(LogLevel.Warning, default, number, null, (state, _) => $"entry {state}");
        }

        Assert.Equal(
            Enumerable.Range(101, 500).Select(number => $"1970-01-01T00:00:00Z Warning: entry {number}"),
            _ringBuffer.GetText().TrimEnd().Split('\n'));
    }

    [Fact]
    public async Task An_unexpected_exception_is_logged_with_its_stack_under_the_reference_that_the_client_gets()
    {
        var problem = await GetProblemAsync(ThrowUnexpectedException);

        Assert.Equal(500, problem["status"]!.GetValue<int>());
        Assert.DoesNotContain("/secret/path", problem.ToJsonString());
        Assert.All(
            [problem["reference"]!.GetValue<string>(), "/secret/path", nameof(ThrowUnexpectedException)],
            expected => Assert.Contains(expected, _ringBuffer.GetText()));
    }

    [Fact]
    public async Task Invalid_input_is_not_logged()
    {
        var problem =
            await GetProblemAsync(_ => throw new ValidationException("bad-locale", HttpMessages.InvalidLocale));

        Assert.Equal((400, "bad-locale"), (problem["status"]!.GetValue<int>(), problem["code"]!.GetValue<string>()));
        Assert.Empty(_ringBuffer.GetText());
    }

    private static Task ThrowUnexpectedException(HttpContext context) =>
        throw new UnauthorizedAccessException("/secret/path");

    private async Task<JsonNode> GetProblemAsync(RequestDelegate route)
    {
        using var body = new MemoryStream();
        using var services = new ServiceCollection().AddLogging(logging => logging.AddProvider(_ringBuffer))
            .AddSingleton(new JsonCodec(HttpJson.Resolver)).AddSingleton<ErrorMiddleware>().BuildServiceProvider();
        var context = new DefaultHttpContext { RequestServices = services, Response = { Body = body } };
        await services.GetRequiredService<ErrorMiddleware>().InvokeAsync(context, route);
        return JsonNode.Parse(body.ToArray())!;
    }
}
