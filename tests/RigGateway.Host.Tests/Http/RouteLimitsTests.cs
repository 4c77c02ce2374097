using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using RigGateway.Host.Http;

namespace RigGateway.Host.Tests.Http;

public class RouteLimitsTests
{
    private readonly RateLimiterOptions _limits = new ServiceCollection().AddRouteLimits().BuildServiceProvider()
        .GetRequiredService<IOptions<RateLimiterOptions>>().Value;

    [Fact]
    public void A_second_of_thirty_students_dragging_sliders_passes_beside_a_flood_from_their_own_router()
    {
        Assert.Contains(false, Enumerable.Range(0, 1_000_000).Select(_ => IsAllowed(browser: "")));

        Assert.All(Enumerable.Range(0, 30 * 20), request => Assert.True(IsAllowed($"student-{request % 30}")));
    }

    [Fact]
    public void Made_up_names_buy_nothing() =>
        Assert.Contains(false, Enumerable.Range(0, 1_000_000).Select(number => IsAllowed($"{number}")));

    private bool IsAllowed(string browser)
    {
        using var lease = _limits.GlobalLimiter!.AttemptAcquire(new DefaultHttpContext
        {
            Connection = { RemoteIpAddress = IPAddress.Loopback },
            Request = { Path = "/api/lab", Headers = { ["Rig-Client"] = browser } },
        });
        return lease.IsAcquired;
    }
}
