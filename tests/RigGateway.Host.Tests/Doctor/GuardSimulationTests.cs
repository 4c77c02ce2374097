using System.Diagnostics;
using System.Text.RegularExpressions;
using RigGateway.Device.Pacing;
using RigGateway.Host.Doctor;

namespace RigGateway.Host.Tests.Doctor;

/// <summary>Runs the netlists of hardware/guard in ngspice. Each exits 1 if a check of its own fails.</summary>
public sealed class GuardSimulationTests
{
    private const string StuckPin = "stuck-pin.cir";

    private static readonly string DataDirectory = Repository.GetPath("hardware/guard");

    public static TheoryData<string> OtherNetlists =>
        [.. new DirectoryInfo(DataDirectory).GetFiles("*.cir").Select(file => file.Name)
            .Where(name => name != StuckPin)];

    private static string Library => File.ReadAllText(Path.Combine(DataDirectory, "guard.lib"));

    [Theory]
    [MemberData(nameof(OtherNetlists))]
    public async Task The_guard_passes(string netlist)
    {
        var (status, results) = await SimulateCircuitAsync(Path.Combine(DataDirectory, netlist));

        Assert.True(status == 0, results);
        Assert.Matches(@"RESULT ([1-9]\d+) of \1 ", results);
    }

    [Fact]
    public async Task A_stuck_pin_is_cut_off_and_doctor_knows_the_fastest_corner_to_within_10_ms()
    {
        var (status, results) = await SimulateCircuitAsync(Path.Combine(DataDirectory, StuckPin));

        Assert.True(status == 0, results);
        var fastestMs = double.Parse(Regex.Match(results, @"cut off after (\S+) to").Groups[1].Value);
        Assert.InRange(fastestMs - GuardCheck.MaxSystoleMs, 0, 10);
    }

    [Fact]
    public void The_simulation_uses_the_default_limits()
    {
        var limits = new SafetyLimits();

        Assert.Contains(
            $".param systole={limits.MaxSystoleMs / 1000} diastole={limits.MinDiastoleMs / 1000}\n", Library);
        Assert.Equal(GuardCheck.MinDiastoleMs, limits.MinDiastoleMs);
    }

    [Theory]
    [InlineData("Rshort rail timer 1m")]
    [InlineData("")]
    public async Task It_fails_at_every_corner_with_the_timing_capacitor_shorted_or_left_out(string c1)
    {
        using var copy = new TemporaryDirectory();
        copy.WriteFile("guard.lib", Regex.Replace(Library, "^C1 .*", c1, RegexOptions.Multiline));
        File.Copy(Path.Combine(DataDirectory, "pacing.cir"), copy["pacing.cir"]);

        var (status, results) = await SimulateCircuitAsync(copy["pacing.cir"]);

        Assert.Equal(1, status);
        Assert.Contains("RESULT 0 of 128 corners pass", results);
    }

    private static async Task<(int Status, string Results)> SimulateCircuitAsync(string netlist)
    {
        using var spice = Process.Start(new ProcessStartInfo(Prerequisites.FindProgram("ngspice"), ["-b", netlist])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        spice.BeginErrorReadLine();
        var output = await spice.StandardOutput.ReadToEndAsync();
        await spice.WaitForExitAsync();
        var results = Regex.Matches(output, "^(RESULT|FAILED) .*", RegexOptions.Multiline);
        return (spice.ExitCode, string.Join('\n', results));
    }
}
