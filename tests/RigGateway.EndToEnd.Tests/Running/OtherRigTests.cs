using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

/// <summary>Rigs that only their settings describe, on pseudo-terminals.</summary>
public sealed class OtherRigTests : IDisposable
{
    private const double KPaPerMmHg = 0.133322;

    private readonly TemporaryDirectory _directory = new();

    public OtherRigTests() => Prerequisites.RequireLinux();

    [Fact]
    public async Task One_Arduino_gives_the_twin_its_pressure_and_flow_and_the_workbook_its_bath()
    {
        using var rig = new BenchRig
        {
            OwnBoard =
                (t, mmHg, mlPerS) => EncodeLine($"{1000 * t:0},{mmHg * KPaPerMmHg:0.00},{0.06 * mlPerS:0.00},36.9"),
        };
        await using var gateway = await StartGatewayAsync($"""
            [board uno]
            kind = lines
            port = {rig.Pressure.Path}
            baud = 115200
            time_field = 1
            time_unit = ms
            [channel pressure]
            board = uno
            field = 2
            unit = kPa
            [channel flow]
            board = uno
            field = 3
            unit = L/min
            [channel bath]
            board = uno
            field = 4
            quantity = other
            unit = °C
            valve = {rig.Valve.Address}
            """);
        using var instructor = await gateway.ConnectInstructorAsync();

        var beat = await PaceAndRecordAsync(instructor);
        instructor.SkipReceived();
        var twin = await instructor.WaitForMessageAsync("twin");

        Assert.Equal(BenchRig.R, twin.GetNumber("r"), 0.05 * BenchRig.R);
        Assert.Equal(BenchRig.C, twin.GetNumber("c"), 0.10 * BenchRig.C);
        Assert.Equal(36.9, beat["channels"]!["bath"]!.GetNumber("mean"));
        Assert.Equal(115200, instructor.GetMessages("sensors/bath")[^1].Json.GetNumber("baud"));
        Assert.Contains("bath_degC", await ReadFirstSheetAsync(gateway, instructor));
        Assert.Contains("bath: 36.9 °C", await gateway.CreateHttpClient().GetStringAsync("api/boards"));
        Assert.Equal(0, rig.Pressure.Written);
    }

    [Fact]
    public async Task The_pressure_boards_second_input_gives_the_speed_of_the_wave()
    {
        // Ten samples at 100 Hz are 0.1 s, for 0.6 m.
        var tube = new Queue<int>(new int[10]);
        using var rig = new BenchRig
        {
            OwnBoard = (_, mmHg, _) =>
            {
                tube.Enqueue((int)Math.Round(mmHg));
                var (one, two) = ((int)Math.Round(mmHg) + 100, tube.Dequeue() + 100);
                return [(byte)(0xC0 + 4 * (one / 128) + two / 128), (byte)(one % 128), (byte)(two % 128)];
            },
        };
        await using var gateway = await StartGatewayAsync(
            "[channel distal]\nboard = pressure\nfield = 2\nquantity = pressure\ndistance_m = 0.6\n", rig.Flags);
        using var instructor = await gateway.ConnectInstructorAsync();

        var distal = (await PaceAndRecordAsync(instructor))["channels"]!["distal"]!;

        Assert.Equal(6, distal.GetNumber("pwv_m_s"), 0.3);
        Assert.Contains("distal_mmHg", await ReadFirstSheetAsync(gateway, instructor));
    }

    [Theory]
    [InlineData("{0:0},{1:0.00},{2:0.00},36.9")]
    [InlineData("Temp:36.9 Flow:{2:0.00} Pressure:{1:0.00}")]
    public async Task What_doctor_suggests_for_an_unknown_board_reads_it(string format)
    {
        using var rig = new BenchRig
        {
            OwnBoard = (t, _, _) => EncodeLine(string.Format(
                format, 1000 * t, (100 + 20 * Math.Sin(7 * t)) * KPaPerMmHg, 5 + Math.Sin(7 * t))),
        };
        var doctor = await Shell.RunGatewayAsync(
            "doctor", "--json", "--data", _directory["data"], "--pressure-port", rig.Pressure.Path, "--flow-port",
            _directory["no"]);
        var result = JsonNode.Parse(doctor.Output)!["findings"]!.AsArray()
            .Single(each => each!["settings"] is not null)!;

        await using var gateway = await StartGatewayAsync(result.GetString("settings")!);
        using var viewer = await gateway.ConnectViewerAsync();
        var beat = await viewer.WaitForMessageAsync("beat", _ => viewer.GetMessages("beat").Length > 2);

        Assert.Contains("it pulses", result["raw"]!.ToJsonString());
        Assert.Equal(100, beat.GetNumber("mean_mmhg"), 1.0);
        Assert.Equal(5000 / 60.0, beat["channels"]!["flow"]!.GetNumber("mean"), 1.0);
    }

    [Fact]
    public async Task A_converter_that_is_not_there_is_a_named_state()
    {
        await using var gateway = await StartGatewayAsync(
            "[board adc]\nkind = ads1115\nbus = 255\n[channel pressure]\nboard = adc\n[channel flow]\nboard = none\n");
        using var viewer = await gateway.ConnectViewerAsync();

        var sensor = await viewer.WaitForMessageAsync(
            "sensors/pressure", state => state.GetString("detail")!.Contains("ADS1115"));

        Assert.Equal("missing", sensor.GetString("state"));
        Assert.Contains("0x48 on /dev/i2c-255", sensor.GetString("detail"));
    }

    public void Dispose() => _directory.Dispose();

    private static byte[] EncodeLine(string text) => Encoding.ASCII.GetBytes($"{text}\r\n");

    private static async Task<JsonNode> PaceAndRecordAsync(Subscriber instructor)
    {
        await instructor.WaitForStateAsync("sensors/pressure", "ok");
        await instructor.ExecuteCommandAsync("pace", new { bpm = 72, duty = 0.4 });
        await instructor.ExecuteCommandAsync("record", new { seconds = 3 });
        return await instructor.WaitForMessageAsync("beat", _ => instructor.GetMessages("beat").Length >= 12);
    }

    private static async Task<string> ReadFirstSheetAsync(TestGateway gateway, Subscriber instructor)
    {
        var id = instructor.GetMessages("recording")[^1].Json.GetString("recording");
        using var book = new ZipArchive(
            new MemoryStream(await gateway.CreateHttpClient().GetByteArrayAsync($"api/recordings/{id}/xlsx")));
        return await new StreamReader(book.GetEntry("xl/worksheets/sheet1.xml")!.Open()).ReadToEndAsync();
    }

    private Task<TestGateway> StartGatewayAsync(string settings, params string[] flags) =>
        new TestGateway(["--config", _directory.WriteFile("rig.conf", settings), .. flags]).StartAsync();
}
