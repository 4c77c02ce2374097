using System.CommandLine;
using RigGateway.Host.CommandLine;

namespace RigGateway.Host.Tests.CommandLine;

public sealed class FlagTests
{
    [Theory]
    [InlineData("62,5", 62.5)]
    [InlineData("62.5", 62.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1e3", 1000)]
    public void A_rate_takes_either_decimal_mark(string typed, double rateHz) =>
        Assert.Equal(rateHz, ReadFlags.ParseOptions(ParseFlags("--rate", typed)).RateHz);

    [Fact]
    public void A_comma_that_could_separate_thousands_is_rejected() =>
        Assert.Equal(
            "ambiguous-number",
            Assert.Throws<ValidationException>(() => ReadFlags.ParseOptions(ParseFlags("--rate", "1,000"))).Error.Code);

    private static ParseResult ParseFlags(params string[] arguments) =>
        new Command("read").WithOptions(ReadFlags.Inputs).Parse(arguments);
}
