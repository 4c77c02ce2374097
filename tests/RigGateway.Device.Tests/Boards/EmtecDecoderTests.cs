using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Emtec;

namespace RigGateway.Device.Tests.Boards;

public sealed class EmtecDecoderTests
{
    private const string Digiflow = "00 08 +1592 +1590 +113 +0 +1254 +1590 +454";
    private const string BioProTT = "00 00 87 1.00 1590 1588 1579 +38";

    [Theory]
    [InlineData(Digiflow, "\r\n", 1590)]
    [InlineData(Digiflow, "\n\r", 1590)]
    [InlineData(Digiflow, "\r", 1590)]
    [InlineData(Digiflow, "\n", 1590)]
    [InlineData(" 00 08   +1592   -1590  +113    +0 +1254 +1590  +454  ", "\r\n", -1590)]
    [InlineData(BioProTT, "\r\n", 1590)]
    public void Both_layouts_are_read_with_any_line_end(string line, string end, double mlPerMin) =>
        Assert.Equal(
            [mlPerMin],
            DecodeText(new EmtecDecoder([null]), string.Concat(Enumerable.Repeat(line + end, 3)))[^1].Values);

    [Fact]
    public void The_field_can_be_set() => Assert.Equal(
        1254, DecodeText(new EmtecDecoder([7]), $"\n{Digiflow}\n").Single().Values[0]);

    [Fact]
    public void The_first_line_is_dropped_even_if_it_looks_whole() =>
        Assert.Equal(
            [1590], DecodeText(new EmtecDecoder([null]), $"0 08 +1592 +9999 +113 +0 +1254 +1590 +454\n{Digiflow}\n")
                .Single().Values);

    [Fact]
    public void A_line_that_lost_a_field_is_not_taken_for_the_other_layout()
    {
        var decoder = new EmtecDecoder([null]);

        Assert.Equal(
            [1590, 1590],
            DecodeText(decoder, $"\n{Digiflow}\n{Digiflow[3..]}\n{Digiflow}\n").Select(reading => reading.Values[0]));
        Assert.Equal(1, decoder.RejectedCount);
    }

    [Theory]
    [InlineData("------", "sensor.no-probe")]
    [InlineData("^^^^^^", "sensor.flow-above-range")]
    [InlineData("vvvvvv", "sensor.flow-below-range")]
    public void A_flow_that_the_meter_withholds_is_a_gap_with_its_reason(string field, string reasonId)
    {
        var decoder = new EmtecDecoder([null]);

        var reading = DecodeText(decoder, $"\n{BioProTT}\n{BioProTT.Replace("1590", field)}\n").Single();

        Assert.Equal((double.NaN, 1L), (reading.Values[0], decoder.RejectedCount));
        Assert.Contains(reasonId, reading.Problem.GetIds());
    }

    [Fact]
    public void Noise_an_endless_line_and_the_pressure_board_give_no_reading()
    {
        List<Reading> readings = [];
        new EmtecDecoder([null]).DecodeBytes(
        [
            .. BoardBytes.CreateNoise(1_000_000), .. Enumerable.Repeat((byte)'1', 100_000),
            .. BoardBytes.EncodePressure(Enumerable.Range(-99, 400)),
        ], readings);

        Assert.Empty(readings);
    }

    [Fact]
    public void Any_flows_split_anywhere_are_read_whole() => SeededRandom.CheckProperty(200, random =>
    {
        int[] sent = [.. Enumerable.Range(0, 20).Select(_ => random.Next(-30_000, 30_000))];
        var (decoder, readings) = (new EmtecDecoder([null]), new List<Reading>());
        foreach (var piece in random.SplitIntoChunks(BoardBytes.EncodeFlow(sent)))
        {
            decoder.DecodeBytes(piece, readings);
        }

        Assert.Equal(sent.Skip(1).Select(flow => (double)flow), readings.Select(reading => reading.Values[0]));
    });

    private static List<Reading> DecodeText(EmtecDecoder decoder, string text)
    {
        List<Reading> readings = [];
        decoder.DecodeBytes(Encoding.ASCII.GetBytes(text), readings);
        return readings;
    }
}
