using System.Collections.Concurrent;
using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

public class RestCacheTests
{
    [Fact]
    public void Experiments_that_share_their_rest_give_what_each_gives_alone_to_the_last_bit()
    {
        ConcurrentDictionary<bool, RestSnapshot> rests = [];
        PatientExperiment[] experiments =
        [
            new() { Seconds = 115, BleedMl = 500, Blockade = true },
            new() { Seconds = 110, FiCO2 = 0.07, Chemoreflex = true },
            new() { Seconds = 110, AorticStiffness = 3, PacedBpm = 120 },
            new() { Seconds = 105 },
        ];

        foreach (var experiment in experiments)
        {
            var (alone, shared) = (experiment.Run(), experiment.Run(null, null, rests, default));
            Assert.True(alone.After.Samples.SequenceEqual(shared.After.Samples));
            Assert.Equal(alone.Before?.MeanMmHg, shared.Before?.MeanMmHg);
            Assert.Equal(alone.Beats, shared.Beats);
        }

        Assert.Equal(2, rests.Count);
    }

    [Theory]
    [InlineData(10.0031, false)]
    [InlineData(100, false)]
    [InlineData(101.0007, true)]
    [InlineData(161, false)]
    public void The_reported_window_is_the_last_minute_of_the_samples_however_it_overlaps_the_rest(
        double seconds, bool straight)
    {
        List<PatientSample> all = [];

        var run = new PatientExperiment { Seconds = seconds, UsesReferenceIntegrator = straight }.Run(all.Add);

        Assert.True(all.TakeLast((int)(500 * Math.Min(seconds, 60))).SequenceEqual(run.After.Samples));
    }
}
