using RigGateway.Files.Signals;

namespace RigGateway.Files.Tests.Signals;

/// <summary>Other people's files. The expected values are those that the files show in an editor.</summary>
public sealed class PublicFileTests
{
    [Theory]
    [InlineData("human-beat/beat.csv", 200, 166, 67.3919)]
    [InlineData("human-beat/beat_x20.csv", 200, 3400, 67.3919)]
    [InlineData("pig/invivo.csv", 200, 3432, 97.6056)]
    [InlineData("mock-loop/normovolemic.csv", 250, 3000, 68.3)]
    [InlineData("mock-loop/cardiogenic_shock.csv", 250, 3000, 60.5)]
    [InlineData("icu-pressure/fast_low.csv", 125, 37500, 29.44)]
    [InlineData("icu-pressure/flushes.csv", 125, 18075, 264)]
    [InlineData("cuff/cuff_and_abp.csv", 250, 20964, 151.843)]
    [InlineData("cuff/full_cycle_1.csv", 100, 4031, 0.094)]
    [InlineData("cuff/full_cycle_2.csv", 100, 7370, -0.601)]
    public void A_plain_table_needs_no_flag_and_raises_no_warning(string file, double rateHz, int count, double first)
    {
        var read = ReadReferenceFiles(new(), file);

        Assert.Equal((rateHz, count, first), (read.Pressure!.RateHz, read.Pressure.Count, read.Pressure.Values[0]));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("vb.va")]
    [InlineData("2")]
    public void A_logger_s_two_files_equal_the_published_table(string? column)
    {
        var published = ReadReferenceFiles(new(), "pig/invivo.csv");

        var read = ReadReferenceFiles(
            new() { PressureColumn = column, FlowColumn = column }, "pig/invivo_Ao_baseline1_AoQ1.csv",
            "pig/invivo_Ao_baseline1_AoP1.csv");

        Assert.Equal(200, read.Pressure!.RateHz, 0.1);
        Assert.All(Enumerable.Range(0, 843), index =>
        {
            Assert.Equal(published.Pressure!.Values[index], read.Pressure.Values[index], 1e-4);
            Assert.Equal(published.Flow!.Values[index], read.Flow!.Values[index], 1e-3);
        });
    }

    [Fact]
    public void A_table_with_no_header_is_read_by_numbers()
    {
        var read = ReadReferenceFiles(
            new() { TimeColumn = "1", FlowColumn = "2", PressureColumn = "3" }, "mock-loop/no_header.csv");

        Assert.Equal((1000, 68.4, 50.9), (read.Pressure!.RateHz, read.Pressure.Values[1], read.Flow!.Values[1]));
    }

    [Fact]
    public void A_solver_s_result_is_read_in_its_own_units()
    {
        var read = ReadReferenceFiles(
            new() { PressureUnit = "dyn/cm2", FlowUnit = "mL/s" }, "svzerod/result_pulsatileFlow_R_RCR.csv");

        Assert.Equal(4620 / 1333.22387415, read.Pressure!.Values[0], 1e-6);
        Assert.Equal(2.2, read.Flow!.Values[0], 1e-6);
    }

    [Theory]
    [InlineData("labchart_one_block.txt", 1200, 0)]
    [InlineData("labchart_two_blocks.txt", 600, 1)]
    public void LabChart_gives_its_units_and_blocks(string file, int samples, int warnings)
    {
        var read = ReadReferenceFiles(new() { FlowColumn = "none" }, $"lab-exports/{file}");

        Assert.Equal(24.43683 * 0.735559, read.Pressure!.Values[0], 1e-4);
        Assert.Equal((100, samples), (read.Pressure.RateHz, read.Pressure.Values.ToArray().Count(double.IsFinite)));
        Assert.Equal(warnings, read.Warnings.Count(warning => warning.HasTerms("signal.blocks-joined", "count=2")));
    }

    [Theory]
    [InlineData("labview_short.lvm", "Response (Trigger)", 25_600, 1.204792)]
    [InlineData("labview_multi_time_column.lvm", "Acceleration", 51_200, 0.532608)]
    [InlineData("labview_with_comments.lvm", "Temperatura", null, 5.479238)]
    public void LabVIEW_gives_its_columns_and_rate(string file, string column, int? rateHz, double first)
    {
        var pressure = ReadReferenceFiles(new() { PressureColumn = column, PressureUnit = "mmHg" },
            $"lab-exports/{file}").Pressure!;

        Assert.Equal(first, pressure.Values[0]);
        Assert.Equal(rateHz ?? pressure.RateHz, pressure.RateHz, 0.01);
    }

    private static RecordedSignals ReadReferenceFiles(ReadOptions options, params string[] files) =>
        SignalReader.ReadSignals([.. files.Select(Prerequisites.GetReferenceFile)], options);
}
