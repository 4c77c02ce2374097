namespace RigGateway.Core.Tests;

public sealed class NumberLineTests
{
    private readonly NumberLine _line = new();

    [Theory]
    [InlineData("91.5, 4.25", "=91.5 |=4.25 ")]
    [InlineData("91.5\u00A0mmHg 4.25 L/min", "=91.5 mmHg|=4.25 L/min")]
    [InlineData("Aorta: 91.5 mmHg\tOut: 4.25L/min", "Aorta=91.5 mmHg|Out=4.25 L/min")]
    [InlineData("Chamber pressure (kPa): 12.2", "Chamber pressure=12.2 kPa")]
    [InlineData("P = 12,5; Q [mL/s] = 70", "P=12.5 |Q=70 mL/s")]
    [InlineData(">p:1e2 q:-.5", "p=100 |q=-0.5 ")]
    [InlineData("""{"p": 91.5, "state": "on", "probe": {"q": null}}""", "p=91.5 |state=NaN |q=NaN ")]
    [InlineData("{'p': 91.5, 'valid': True}", "p=91.5 |valid=NaN ")]
    [InlineData("(91.5, None, 4.25)", "=91.5 |=NaN |=4.25 ")]
    [InlineData("[91.5,4.25]", "=91.5 |=4.25 ")]
    [InlineData("1 nan 3,,5", "=1 |=NaN |=3 |=NaN |=5 ")]
    [InlineData("Inf:70 Out:inf", "Inf=70 |Out=NaN ")]
    [InlineData("a:,b:2", "a=NaN |b=2 ")]
    public void Each_field_has_its_name_value_and_unit(string text, string expected)
    {
        _line.Parse(text);

        Assert.Equal(expected, string.Join('|', Enumerable.Range(0, _line.Count)
            .Select(i => $"{_line.GetName(i)}={_line[i]} {_line.GetUnit(i)}")));
        Assert.Equal("", _line.Remainder.ToString());
    }

    [Theory]
    [InlineData("Sensor ready", 0, "Sensor ready")]
    [InlineData("80-3", 1, "-3")]
    [InlineData("P:1#0.5", 1, "#0.5")]
    public void Text_that_is_no_field_is_the_remainder(string text, int fieldCount, string remainder)
    {
        _line.Parse(text);

        Assert.Equal((fieldCount, remainder), (_line.Count, _line.Remainder.ToString()));
    }

    [Fact]
    public void Any_text_parses_and_each_value_is_a_part_of_it() => SeededRandom.CheckProperty(20_000, random =>
    {
        var text = new string(random.GetItems<char>("019..,;:= \t-+eEnaP\"'{}()[]|>%", random.Next(24)));

        _line.Parse(text);

        Assert.All(
            Enumerable.Range(0, _line.Count),
            i => Assert.Contains(_line.GetValueText(i).ToString(), text.Replace(',', '.')));
    });
}
