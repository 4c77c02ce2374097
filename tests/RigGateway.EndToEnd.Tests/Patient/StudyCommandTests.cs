using System.Text;
using ExcelDataReader;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Patient;

public class StudyCommandTests
{
    [Fact]
    public async Task The_study_gives_its_indices_beside_the_published_ones_in_every_form()
    {
        using var directory = new TemporaryDirectory();

        var study = (await Shell.RunGatewayAsync(
            "study", "--json", "--xlsx", directory["s.xlsx"], "--csv", directory["s.csv"], "--plot",
            directory["s.svg"])).Json;

        var normal = study["cases"]![0]!;
        Assert.Equal(("normal 80", 11), ((string)normal["name"]!, study["cases"]!.AsArray().Count));
        Assert.Equal(2.07, (double)normal["indices"]!["espvr"]!, 0.08);
        Assert.Contains("calibrated", (string)study["calibration"]!);
        var missed = study["published_figures"]![0]!;
        Assert.Equal((81.7, false), ((double)missed["published"]!, (bool)missed["reproduced"]!));
        Assert.Equal(96.9, (double)missed["ours"]!, 1.9);
        Assert.Equal(8, study["published_trends"]!.AsArray().Count(trend => !(bool)trend!["reproduced"]!));

        var beats = ReadSheet(directory["s.xlsx"], "normal 80 beats");
        Assert.Equal(["Beat", "HR (bpm)", "EDV (mL)"], beats[0][..3]);
        Assert.Equal(111.0, (double)beats[1][2], 2.2);
        Assert.Equal(["Mean", "SD"], beats[^2..].Select(row => row[0]));
        Assert.Equal(beats[1..^2].Average(row => (double)row[2]), (double)beats[^2][2], 0.01);
        var loops = ReadSheet(directory["s.xlsx"], "normal 80 loops");
        Assert.Equal(2 * (beats.Count - 3), loops[0].Length);
        Assert.Equal(60.3, loops[1..].Select(row => row[0]).OfType<double>().Min(), 1.2);

        Assert.Equal(111.0, double.Parse(File.ReadLines(directory["s.csv"]).ElementAt(1).Split(',')[3]), 2.2);
        Analysis.OriginTests.AssertEveryPanelMarked(File.ReadAllText(directory["s.svg"]));
        Assert.True((bool)study["simulated"]!);
        Assert.Equal(11, File.ReadAllText(directory["s.svg"]).AsSpan().Count("ESPVR"));
    }

    [Fact]
    public async Task A_file_that_cannot_be_written_is_rejected_before_the_work()
    {
        var run = await Shell.RunGatewayAsync("study", "--xlsx", "no-such-directory/study.xlsx");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("does not exist", run.Error);
    }

    /// <summary>Read by another library than the one that wrote it.</summary>
    private static List<object[]> ReadSheet(string path, string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(File.OpenRead(path));
        while (reader.Name != name)
        {
            Assert.True(reader.NextResult(), $"The workbook has no sheet '{name}'.");
        }

        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
