namespace RigGateway.Core.Tests;

public class NameSuggesterTests
{
    [Theory]
    [InlineData("pase", "pace stop", "pace")]
    [InlineData("hlod", "hold ramp", "hold")]
    [InlineData("STPO", "start stop", "stop")]
    [InlineData("port", "id http_port", "http_port")]
    [InlineData("record_stop", "record record-stop", "record-stop")]
    [InlineData("start", "pace stop reset", null)]
    [InlineData("stop", "hold ramp repeat", null)]
    [InlineData("record-start", "record-stop", null)]
    [InlineData("min_pressure_mmhg", "max_pressure_mmhg", null)]
    [InlineData("inflow_port", "outflow_port", null)]
    [InlineData("", "pace stop", null)]
    public void Only_what_is_near_is_suggested_and_never_the_opposite(string input, string known, string? expected) =>
        Assert.Equal(expected, NameSuggester.FindNearest(input, known.Split(' ')));

    [Theory]
    [InlineData("abc", "abc")]
    [InlineData("abcd", "abc…")]
    [InlineData("𝑎𝑏𝑐", "𝑎𝑏𝑐")]
    [InlineData("𝑎𝑏𝑐𝑑", "𝑎𝑏𝑐…")]
    public void Only_a_text_that_was_cut_ends_in_an_ellipsis(string text, string expected) =>
        Assert.Equal(expected, NameSuggester.TruncateText(text, maxLength: 3));
}
