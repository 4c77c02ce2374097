using Microsoft.Extensions.Time.Testing;

namespace RigGateway.Core.Tests;

public sealed class TokenBucketTests
{
    [Fact]
    public void It_allows_the_burst_and_then_the_rate()
    {
        var time = new FakeTimeProvider();
        var bucket = new TokenBucket(perSecond: 50, burst: 100, time);
        Assert.Equal(100, Enumerable.Range(0, 1000).Count(_ => bucket.TryAcquireToken()));

        time.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(50, Enumerable.Range(0, 1000).Count(_ => bucket.TryAcquireToken()));
        Assert.Equal(TimeSpan.FromSeconds(1.0 / 50), bucket.AcquireToken());
    }
}
