using System.Text;
using RigGateway.Host.Doctor;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Tests.Doctor;

public sealed class PrintedFieldTests
{
    [Fact]
    public void Fields_come_from_whole_lines_of_the_commonest_shape_at_the_time_each_line_ended()
    {
        string[] reads = ["P:9 4\r\nP:80 ", "5\r\nReady\r\n1,2,3\r\n", "P:90 6\r\nP:7"];

        var fields = PrintedField.FromReads(
            reads.Select((text, second) => new PortRead(second, 9600, Encoding.ASCII.GetBytes(text))));

        Assert.Equal(["P", "2"], fields.Select(each => each.Key));
        Assert.Equal([new Sample(1, 80), new Sample(2, 90)], fields[0].Samples);
    }
}
