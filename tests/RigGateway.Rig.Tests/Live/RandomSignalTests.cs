using RigGateway.Device.Valve;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Live;

public sealed class RandomSignalTests
{
    [Fact]
    public void Whatever_the_boards_send_every_sample_is_published_and_time_only_goes_forward() =>
        SeededRandom.CheckProperty(
        16, random =>
        {
            var setup = new RigSetup(
                RigSource.Rig, ValveAddress.None, null, (FlowPosition)random.Next(2), Simulated: false);
            using var rig = new FastRig(
                settings => settings with { Twin = (WindkesselKind)random.Next(4) }, _ => new SampleSource(setup));
            var input = rig.Pipeline.SampleProcessor;
            List<double> pressures = [], flows = [];
            for (var segment = 0; segment < 6; segment++)
            {
                var (pressure, flow) = (CreateRandomSignal(random, -99, 300), CreateRandomSignal(random, -1600, 1600));
                rig.AdvanceTime(
                    random.NextBetween(0.5, 8), now =>
                    {
                        FeedValue(pressure(now), decimals: 0, pressures, value =>
                            input.AddSample(Channel.Pressure, now, value));
                        FeedValue(flow(now), decimals: 3, flows, value => input.AddSample(Channel.Flow, now, value));
                    });
            }

            var published = rig.Published.OfType<SamplesMessage>().ToLookup(batch => batch.Channel);
            Assert.NotEmpty(pressures);
            Assert.NotEmpty(flows);
            Assert.Equal(pressures, published[Channel.Pressure].SelectMany(batch => batch.V));
            Assert.Equal(flows, published[Channel.Flow].SelectMany(batch => batch.V));
            Assert.All(
                published.Select(channel => channel.SelectMany(batch => batch.T)),
                times => Assert.Equal(times.Order().Distinct(), times));
        });

    private static void FeedValue(double? value, int decimals, List<double> sent, Action<double> add)
    {
        if (value is { } present)
        {
            sent.Add(Math.Round(present, decimals));
            add(sent[^1]);
        }
    }

    private static Func<double, double?> CreateRandomSignal(Random random, double min, double max)
    {
        var (level, size, hertz) = (random.NextBetween(min, max) / 2, random.NextBetween(0, max / 2),
            random.NextBetween(0.4, 4));
        Func<double, double?>[] shapes =
        [
            _ => null,
            _ => 0,
            _ => level,
            _ => random.NextBetween(min, max),
            time => level + size * Math.Sin(Math.Tau * hertz * time),
            time => level + (hertz * time % 1 < 0.3 ? size : 0),
            time => 80 + size * Math.Exp(-(hertz * time % 1)),
        ];
        var shape = shapes[random.Next(shapes.Length)];
        return time => shape(time) is { } value ? Math.Clamp(value, min, max) : null;
    }
}
