using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Sensors;

/// <summary>Each reading's value is the time at which it was really taken.</summary>
public sealed class SampleClockTests
{
    private readonly SampleClock _clock = new();
    private readonly List<Sample> _samples = [];

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    [InlineData(100.3)]
    [InlineData(150)]
    public void Bursts_become_even_times_at_the_boards_own_rate(double rateHz)
    {
        DeliverReadings(GetSampleTimes(rateHz, 0, 120), GetBurstArrivalTime);

        var settled = _samples.Where(sample => sample.Time > 5).ToList();
        Assert.Equal(rateHz, _clock.RateHz!.Value, rateHz / 1000);
        Assert.Equal(GetSampleTimes(rateHz, 0, 120).Count(), _samples.Count);
        Assert.All(settled, sample => Assert.Equal(sample.Value, sample.Time, 0.008));
        Assert.All(GetIntervals(settled), interval => Assert.Equal(1 / rateHz, interval, 0.03 / rateHz));
    }

    [Fact]
    public void A_drifting_board_is_followed()
    {
        DeliverReadings(GetSampleTimes(100, 0, 3600).Select(time => time * (1 + 1e-7 * time)), GetBurstArrivalTime);

        Assert.Equal(_samples[^1].Value, _samples[^1].Time, 0.004);
    }

    [Fact]
    public void Lost_data_is_a_gap_of_its_true_length()
    {
        DeliverReadings(GetSampleTimes(100, 0, 10).Concat(GetSampleTimes(100, 10.5, 20)), GetBurstArrivalTime);

        Assert.Equal(0.51, Assert.Single(GetIntervals(_samples), interval => interval > 0.015), 0.012);
        Assert.All(_samples.Skip(500), sample => Assert.Equal(sample.Value, sample.Time, 0.012));
    }

    [Fact]
    public void Data_that_was_only_held_up_leaves_no_gap()
    {
        DeliverReadings(GetSampleTimes(100, 0, 20), time => time is > 10 and < 10.8 ? 10.8 : GetBurstArrivalTime(time));

        Assert.Equal(2000, _samples.Count);
        Assert.All(GetIntervals(_samples).Skip(500), interval => Assert.Equal(0.01, interval, 0.0003));
    }

    [Theory]
    [InlineData(100, 50)]
    [InlineData(50, 150)]
    public void A_new_rate_is_learnt(double before, double after)
    {
        DeliverReadings(GetSampleTimes(before, 0, 10).Concat(GetSampleTimes(after, 10, 20)), GetBurstArrivalTime);

        Assert.Equal(after, _clock.RateHz!.Value, after / 100);
        Assert.Equal(_samples[^1].Value, _samples[^1].Time, 0.01);
    }

    [Fact]
    public void Whatever_the_arrivals_time_only_goes_forward() => SeededRandom.CheckProperty(300, random =>
    {
        var (clock, samples, arrival) = (new SampleClock(), new List<Sample>(), 0.0);
        for (var i = 0; i < 500; i++)
        {
            arrival += random.Next(20) == 0 ? random.NextBetween(0, 3) : random.NextBetween(0, 0.03);
            var count = random.Next(20) == 0 ? random.Next(1, 200) : random.Next(1, 3);
            samples.AddRange(AssignTimestamps(clock, arrival, new double[count]));
        }

        Assert.NotEmpty(samples);
        Assert.DoesNotContain(GetIntervals(samples), interval => !(interval > 0 && double.IsFinite(interval)));
    });

    private static IEnumerable<double> GetSampleTimes(double rateHz, double from, double to) =>
        Enumerable.Range(0, (int)Math.Round((to - from) * rateHz)).Select(index => from + index / rateHz);

    // An FTDI adapter's default.
    private static double GetBurstArrivalTime(double sampleTime) => Math.Floor(sampleTime / 0.016 + 1) * 0.016;

    private static IEnumerable<double> GetIntervals(List<Sample> samples) =>
        samples.Zip(samples.Skip(1), (a, b) => b.Time - a.Time);

    private static IEnumerable<Sample> AssignTimestamps(SampleClock clock, double arrival, IEnumerable<double> values)
    {
        List<(double Time, Reading Reading)> stamped = [];
        clock.AddReadings(arrival, [.. values.Select(value => new Reading([value]))], stamped);
        return stamped.Select(each => new Sample(each.Time, each.Reading.Values[0]));
    }

    private void DeliverReadings(IEnumerable<double> sampleTime, Func<double, double> arrival)
    {
        foreach (var burst in sampleTime.GroupBy(arrival))
        {
            _samples.AddRange(AssignTimestamps(_clock, burst.Key, burst));
        }
    }
}
