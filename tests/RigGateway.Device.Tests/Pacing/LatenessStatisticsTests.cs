using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

public class LatenessStatisticsTests
{
    [Theory]
    [InlineData(1, null, null)]
    [InlineData(2, 10L, null)]
    [InlineData(99, 10L, null)]
    [InlineData(100, 10L, 10L)]
    public void One_slow_edge_is_the_maximum_and_never_a_percentile(int edges, long? p50, long? p99)
    {
        var record = new LatenessStatistics();
        record.Add(3516);
        while (record.EdgeCount < edges)
        {
            record.Add(10);
        }

        Assert.Equal(
            (p50, p99, 3516), (record.GetPercentile(0.5), record.GetPercentile(0.99), record.GetPercentile(1)));
    }
}
