using RigGateway.Models.Beats;

namespace RigGateway.Models.Tests.Beats;

public class SampleHistoryTests
{
    [Fact]
    public void A_time_is_found_among_even_samples_bursts_and_gaps_and_a_ramp_has_its_middle_as_its_mean() =>
        SeededRandom.CheckProperty(200, random =>
        {
            var (history, times, unevenness) = (new SampleHistory(64), new List<double> { 0 }, random.Next(3) / 10.0);
            for (var count = random.Next(2, 150); count > 0; count--)
            {
                times.Add(times[^1] + (random.NextDouble() < unevenness ? Math.Exp(random.NextBetween(-9, 2)) : 0.01));
                history.Add(times[^1], 3 * times[^1]);
            }

            var held = times[^history.Count..];
            foreach (var time in held.Concat([held[0] - 1, held[^1] + 1, random.NextBetween(held[0], held[^1])]))
            {
                Assert.Equal(held.Count(item => item < time), history.FindIndex(time));
            }

            var from = random.NextBetween(held[0], held[^1]);
            var to = random.NextBetween(from, held[^1]);
            Assert.Equal(3 * (from + to) / 2, history.GetMean(from, to), 1e-6);
        });
}
