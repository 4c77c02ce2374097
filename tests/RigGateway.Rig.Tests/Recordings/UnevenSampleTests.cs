using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Tests.Recordings;

public sealed class UnevenSampleTests
{
    [Fact]
    public void Only_lost_samples_are_blank_rows_and_late_ones_are_not()
    {
        // At 100 Hz, every 30th sample is taken 7 ms late, and three are lost.
        var times = Enumerable.Range(0, 800).Where(index => index is not (200 or 410 or 411))
            .Select(index => index / 100.0 + (index % 30 == 4 ? 0.007 : 0)).ToList();
        var table = new SampleRows(
            channel => times.Select(time => new Sample(time + (channel == Channel.Pressure ? 0 : 0.002), 80)), [], 0, 8,
            HasValve: false, FlowPosition.Outflow, Simulated: false, []);

        var rows = table.ReadRows().ToList();

        Assert.Equal(800, rows.Count);
        Assert.Equal(
            [2, 4.1, 4.11], rows.Where(row => double.IsNaN(row.Pressure)).Select(row => row.Time.RoundToDecimals(3)));
        Assert.Equal(
            [0, 2, 2.01, 4.1, 4.11, 4.12],
            rows.Where(row => double.IsNaN(row.Flow)).Select(row => row.Time.RoundToDecimals(3)));
    }
}
