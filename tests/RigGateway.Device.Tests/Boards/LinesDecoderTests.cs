using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;

namespace RigGateway.Device.Tests.Boards;

public sealed class LinesDecoderTests
{
    [Theory]
    [InlineData("10250,12.41,4.87", "2", 12.41)]
    [InlineData("10250, 12.41 , 4.87,", "3", 4.87)]
    [InlineData("10250\t-1.5e2\t4", "2", -150)]
    [InlineData("  1   +2.5  3 ", "2", 2.5)]
    [InlineData("10250;12,41;4,87", "2", 12.41)]
    [InlineData("1,,3", "3", 3)]
    [InlineData("1,nan,3", "2", double.NaN)]
    [InlineData("1,ovf,3", "2", double.NaN)]
    [InlineData("P:12.5,Q:4.25", "Q", 4.25)]
    [InlineData("P: 12.5 Q: 4.25", "q", 4.25)]
    [InlineData("P = 12.5; Q = 4.25", "2", 4.25)]
    [InlineData("Aorta: 12.5 kPa\tOut: 4.25 L/min", "out", 4.25)]
    [InlineData("Chamber pressure (kPa): 12.5", "chamber pressure", 12.5)]
    [InlineData("{\"p\":12.5,\"q\":4.25}", "q", 4.25)]
    [InlineData("(12.5, 4.25)", "2", 4.25)]
    [InlineData("Presión=12.5", "presión", 12.5)]
    public void Each_of_the_plotters_forms_is_read(string line, string field, double value) => Assert.Equal(
        value, DecodeText(new LinesDecoder([field]), string.Concat(Enumerable.Repeat($"{line}\r\n", 5)))[^1].Values[0]);

    [Theory]
    [InlineData("Starting v1.2")]
    [InlineData("count=5")]
    [InlineData("42")]
    [InlineData("12:30:05")]
    [InlineData("a:7,b:8,c:9")]
    [InlineData("1,2,3,4")]
    [InlineData("1,2,Infinity")]
    public void A_banner_or_a_debugging_line_is_counted_and_skipped(string outlier)
    {
        var decoder = new LinesDecoder(["1", "3"]);

        var readings = DecodeText(decoder, $"\n1,2,3\n1,2,3\n1,2,3\n{outlier}\n4,5,6\n");

        Assert.Equal([[1, 3], [4, 6]], readings.Select(reading => reading.Values));
        Assert.Equal(1, decoder.RejectedCount);
    }

    [Fact]
    public void A_start_up_message_of_numbers_does_not_fix_the_layout() => Assert.Equal(
        [8], DecodeText(new LinesDecoder(["2"]),
            "\n1,2\n1,2\n1,2\n" + string.Concat(Enumerable.Repeat("7,8,9\n", 20)))[^1].Values);

    [Fact]
    public void Any_numbers_in_any_form_split_anywhere_are_read_whole() => SeededRandom.CheckProperty(300, random =>
    {
        string[] separators = [",", ";", "\t", " ", ", "], ends = ["\n", "\r\n", "\r"], labels = ["", "x{0}:", "x{0}="];
        var (separator, end, label) = (separators[random.Next(5)], ends[random.Next(3)], labels[random.Next(3)]);
        var (count, field) = (random.Next(2, 9), random.Next(2));
        double[][] sent =
        [
            .. Enumerable.Range(0, 20).Select(_ =>
                Enumerable.Range(0, count).Select(_ => Math.Round(random.NextBetween(-500, 500), 3)).ToArray()),
        ];
        var text = string.Concat(sent.Select(row =>
            string.Join(separator, row.Select((value, i) => string.Format(label, i) + $"{value}")) + end));
        var (decoder, readings) = (new LinesDecoder([$"{field + 1}"]), new List<Reading>());
        foreach (var piece in random.SplitIntoChunks(Encoding.ASCII.GetBytes(text)))
        {
            decoder.DecodeBytes(piece, readings);
        }

        // The first line may be truncated, and the next two show the shape.
        Assert.Equal(sent.Skip(3).Select(row => row[field]), readings.Select(reading => reading.Values[0]));
    });

    [Fact]
    public void Noise_and_the_pressure_board_give_no_reading()
    {
        List<Reading> readings = [];
        new LinesDecoder(["2"])
            .DecodeBytes([.. BoardBytes.CreateNoise(1_000_000),
                .. BoardBytes.EncodePressure(Enumerable.Range(-99, 400))], readings);

        Assert.Empty(readings);
    }

    [Fact]
    public void A_clock_that_stands_still_is_named()
    {
        var decoder = new LinesDecoder(["2"], ("1", 1e-3));

        Assert.Empty(DecodeText(decoder, string.Concat(Enumerable.Repeat("5,80\n", 20))));
        Assert.Contains("sensor.time-not-advancing", decoder.LastRejection.GetIds());
    }

    private static List<Reading> DecodeText(LinesDecoder decoder, string text)
    {
        List<Reading> readings = [];
        decoder.DecodeBytes(Encoding.UTF8.GetBytes(text), readings);
        return readings;
    }
}
