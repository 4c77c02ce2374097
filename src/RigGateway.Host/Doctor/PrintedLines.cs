using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <param name="Name">Its label without a unit; empty for a bare number.</param>
/// <param name="Unit">The unit that the board printed with it, or empty.</param>
internal sealed record PrintedValue(string Name, string Unit, Sample Sample);

/// <summary>Stores every field of a board's lines, whereas its decoder selects only the configured ones.</summary>
internal sealed class PrintedLines : NumberLineDecoder
{
    private readonly List<(int Shape, PrintedValue[] Fields)> _lines = [];
    private double _arrival;

    /// <summary>The lines in groups of one shape, in the order in which the shapes first appeared.</summary>
    public static List<List<PrintedValue[]>> GroupByShape(IEnumerable<PortRead> reads)
    {
        var printed = new PrintedLines();
        foreach (var read in reads)
        {
            printed._arrival = read.Time;
            printed.DecodeBytes(read.Bytes, []);
        }

        return [.. printed._lines.GroupBy(line => line.Shape, line => line.Fields).Select(shape => shape.ToList())];
    }

    protected override Reading? ReadFields(NumberLine line)
    {
        var fields = Enumerable.Range(0, line.Count).Select(i =>
            new PrintedValue(line.GetName(i).ToString(), line.GetUnit(i).ToString(), new Sample(_arrival, line[i])));
        _lines.Add((line.Shape, [.. fields]));
        return null;
    }
}
