using System.Text;
using MiniExcelLibs;
using RigGateway.Files.Writers;

namespace RigGateway.Files.Tests.Writers;

public sealed class WriterTests
{
    [Fact]
    public void In_a_CSV_text_stays_text_and_what_is_unknown_is_empty()
    {
        using var bytes = new MemoryStream();

        CsvWriter.WriteTable(new("", ["a", "b", "c"], [["=1+1", "x,\"y\"", -1.5], [null, double.NaN, "@z"]]), bytes);

        Assert.Equal("a,b,c\n'=1+1,\"x,\"\"y\"\"\",-1.5\n,,'@z\n", Encoding.UTF8.GetString(bytes.ToArray()));
    }

    [Fact]
    public void Another_library_reads_the_columns_beyond_Z_of_a_workbook()
    {
        using var bytes = new MemoryStream();
        var columns = Enumerable.Range(1, 60).ToList();

        Workbook.WriteTables(
            [new("Wide", [.. columns.Select(n => $"={n}")], [[.. columns.Select(n => n / 2.0)]])], bytes);

        bytes.Position = 0;
        var rows = bytes.Query().Cast<IDictionary<string, object>>().ToList();
        Assert.Equal<object>(["=27", 13.0, 13.5, 30.0], [rows[0]["AA"], rows[1]["Z"], rows[1]["AA"], rows[1]["BH"]]);
    }
}
