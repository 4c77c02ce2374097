using System.Xml.Linq;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Tests.Rendering;

public sealed class FigureTests
{
    [Theory]
    [InlineData("en", "simulated", "0.2")]
    [InlineData("es", "simulado", "0,2")]
    public void Every_panel_of_simulated_data_is_marked_even_if_it_is_empty(string language, string mark, string tick)
    {
        Chart[] charts =
        [
            new("a < b", Axis.Time with { Log = true }, Axis.Pressure, [new("", [0.1, 10], [80, 120], ChartColor.A)]),
            new("Empty", Axis.Time, Axis.Pressure, [new("", [0, 1], [double.NaN, double.NaN], ChartColor.A)]),
        ];

        var svg = new Figure(charts, simulated: true, new(), MessageFormatter.Create(language)).ToSvg();
        var texts = XDocument.Parse(svg).Descendants()
            .Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim()).ToList();

        Assert.Equal(2, texts.Count(text => text == mark));
        Assert.Single(texts, "a < b");
        Assert.Contains(tick, texts);
    }
}
