using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using RigGateway.EndToEnd.Tests.Recordings;

[assembly: AssemblyFixture(typeof(SharedGateway))]

namespace RigGateway.EndToEnd.Tests.Page;

/// <summary>One demo gateway, with its warm worker, for all the page tests that change none of its state.</summary>
public sealed class SharedGateway : IAsyncDisposable
{
    private readonly Lazy<Task<TestGateway>> _gateway = new(StartGatewayAsync);

    /// <summary>The caller must not dispose of the result.</summary>
    internal static async Task<TestGateway> GetAsync()
    {
        var gateway = await (await TestContext.Current.GetFixture<SharedGateway>())!._gateway.Value;

        // CPU starvation during an earlier test may have tripped the pacer's watchdog.
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        if ((await http.GetJsonAsync("api/state/pacing")).GetString("state") != "running")
        {
            (await http.PostAsync("api/cmd/reset", null)).EnsureSuccessStatusCode();
            (await http.PostAsync("api/cmd/start", null)).EnsureSuccessStatusCode();
        }

        return gateway;
    }

    public async ValueTask DisposeAsync()
    {
        if (_gateway is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _gateway.Value).DisposeAsync();
        }
    }

    private static async Task<TestGateway> StartGatewayAsync()
    {
        var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("pacing", "running");
        return gateway;
    }
}
