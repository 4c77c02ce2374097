using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Medlab;

namespace RigGateway.Device.Tests.Boards;

public sealed class MedlabDecoderTests
{
    [Theory]
    [InlineData("C00164", -99)]
    [InlineData("C06464", 0)]
    [InlineData("C40064", 28)]
    [InlineData("C46464", 128)]
    [InlineData("C56410", 128)]
    [InlineData("C80064", 156)]
    [InlineData("CC1064", 300)]
    public void A_waveform_packet_gives_channel_one(string hex, int mmHg) =>
        Assert.Equal(
            Enumerable.Repeat<double>(mmHg, 8),
            DecodePressures(Convert.FromHexString(string.Concat(Enumerable.Repeat(hex, 8)))));

    [Theory]
    [InlineData("C56410", 128, 44)]
    [InlineData("C30110", -99, 300)]
    [InlineData("C46400", 128, double.NaN)]
    public void Both_inputs_are_read_and_one_out_of_range_spoils_only_itself(string hex, double one, double two)
    {
        List<Reading> readings = [];
        new MedlabDecoder([1, 2], []).DecodeBytes(
            Convert.FromHexString(string.Concat(Enumerable.Repeat(hex, 8))), readings);

        Assert.Equal(Enumerable.Repeat<double[]>([one, two], 8), readings.Select(reading => reading.Values));
    }

    [Fact]
    public void Status_is_passed_on_and_value_and_unknown_packets_are_skipped()
    {
        var decoder = new MedlabDecoder([1], []);
        byte[] others = [0xD0, 7, 9, 0x80, 1, 2, 3, 4, 5, 6, 7, 8, 0xE5, 1, 2, 3, 4];

        var values = DecodePressures(decoder,
            [.. BoardBytes.EncodePressure(80, 81, 82, 83, 84, 85), .. others, .. BoardBytes.EncodePressure(86)]);

        Assert.Equal([80, 81, 82, 83, 84, 85, 86], values);
        Assert.Equal([7, 9], decoder.Status);
        Assert.Equal(0, decoder.RejectedCount);
    }

    [Fact]
    public void A_stream_joined_in_mid_packet_loses_only_that_packet() =>
        Assert.Equal(
            [81, 82, 83, 84, 85, 86], DecodePressures(BoardBytes.EncodePressure(80, 81, 82, 83, 84, 85, 86)[1..]));

    [Fact]
    public void A_packet_cut_short_is_a_counted_gap()
    {
        var decoder = new MedlabDecoder([1], []);
        var six = BoardBytes.EncodePressure(80, 80, 80, 80, 80, 80);

        var values = DecodePressures(decoder, [.. six, .. BoardBytes.EncodePressure(99)[..2], .. six]);

        Assert.Equal([80, 80, 80, 80, 80, 80, double.NaN, 80, 80, 80, 80, 80, 80], values);
        Assert.Equal(1, decoder.RejectedCount);
    }

    [Fact]
    public void Noise_and_the_flow_meter_give_no_reading()
    {
        Assert.Empty(DecodePressures(BoardBytes.CreateNoise(2_000_000)));
        Assert.Empty(DecodePressures(BoardBytes.EncodeFlow(Enumerable.Range(5000, 100))));
    }

    [Fact]
    public void Any_pulse_split_anywhere_is_read_whole() => SeededRandom.CheckProperty(
        200, random =>
        {
            var level = random.Next(-99, 301);
            int[] sent =
                [.. Enumerable.Range(0, 100).Select(_ => level = Math.Clamp(level + random.Next(-25, 26), -99, 300))];
            var decoder = new MedlabDecoder([1], []);

            Assert.Equal(
                sent.Select(value => (double)value),
                random.SplitIntoChunks(BoardBytes.EncodePressure(sent)).SelectMany(
                    piece => DecodePressures(decoder, piece)));
        });

    [Fact]
    public void A_burst_of_noise_invents_no_far_value_and_the_stream_resumes() => SeededRandom.CheckProperty(
        3000, random =>
    {
        var steady = BoardBytes.EncodePressure(Enumerable.Repeat(100, 20));

        // With no checksum, a burst short enough to be one well-formed packet is indistinguishable from a reading.
        var values = DecodePressures(
            [.. steady, .. BoardBytes.CreateNoise(random.Next(12, 60), random.Next()), .. steady])
            .Where(double.IsFinite).ToList();

        Assert.InRange(values.Count, 38, 42);
        Assert.All(values, value => Assert.InRange(value, 70, 130));
    });

    private static double[] DecodePressures(byte[] bytes) => DecodePressures(new MedlabDecoder([1], []), bytes);

    private static double[] DecodePressures(MedlabDecoder decoder, byte[] bytes)
    {
        List<Reading> readings = [];
        decoder.DecodeBytes(bytes, readings);
        return [.. readings.Select(reading => reading.Values[0])];
    }
}
