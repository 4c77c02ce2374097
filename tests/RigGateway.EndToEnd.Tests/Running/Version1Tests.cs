using System.Net;
using ExcelDataReader;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using RigGateway.EndToEnd.Tests.Recordings;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Running;

/// <summary>What users stored with the first release opens whole. tests/Samples says how each file was made.</summary>
public sealed class Version1Tests
{
    private const string Key = "erak-6mab-at5n-ue7u", Password = "two words #1", Recording = "0001-20261224-173457";

    [Fact]
    public async Task The_settings_keep_every_value()
    {
        (string Key, string Value)[] expected =
        [
            ("id", "heart-lab"), ("data", "/var/lib/rig-gateway"), ("listen", "0.0.0.0"), ("viewer_password", Password),
            ("anyone_may_stop", "true"), ("valve", "gpio:17"), ("stop_button", "gpio:27"), ("twin", "wk3"),
            ("max_pressure_mmhg", "150"),
        ];

        var read = await Shell.RunGatewayAsync(
            ["settings", "--config", GetSamplePath("rig-gateway.conf"), .. expected.Select(
                each => $"--get={each.Key}")]);

        Assert.Equal(expected.Select(each => each.Value), read.Output.TrimEnd().Split(Environment.NewLine));
    }

    [Fact]
    public async Task A_rig_runs_by_the_settings_the_key_and_the_calibration()
    {
        Prerequisites.RequireLinux();
        using var rig = new BenchRig();
        rig.Pressure.Cable = bytes => BoardBytes.EncodePressure(Enumerable.Repeat(60, bytes.Length / 3));
        await using var gateway = CreateGatewayWithSamples(
            ["--config", GetSamplePath("rig-gateway.conf"), "--listen", "127.0.0.1", .. rig.Flags]);
        gateway.Environment["RIG_GATEWAY_STOP_BUTTON"] = "none";
        await gateway.StartAsync();
        using var instructor = await Subscriber.ConnectAsync(
            gateway.MqttPort, gateway.Prefix, client => client.WithCredentials("instructor", Key));
        using HttpClient stranger = gateway.CreateHttpClient(), viewer = gateway.CreateHttpClient(Password);

        var info = await viewer.GetJsonAsync("api/info");
        var calibration = await instructor.WaitForMessageAsync("calibration");

        Assert.Equal(
            ("heart-lab", true, 150),
            (info.GetString("id"), (bool)info["anyone_may_stop"]!, info["limits"]!.GetNumber("max_pressure_mmhg")));
        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.GetAsync("api/info")).StatusCode);
        Assert.Equal(
            (5, 1.1, "two-point", "2026-12-24T17:35:27.4115003Z"),
            (calibration.GetNumber("offset_mmhg"), calibration.GetNumber("gain"), calibration.GetString("method"),
                calibration.GetString("date_utc")));
        Assert.Equal(71, (await instructor.WaitForMessageAsync("samples/pressure")).GetNumbers("v")[0]);
        await instructor.ExecuteCommandAsync("stop");
    }

    /// <summary>The values are those that Python's sqlite3 finds in the file.</summary>
    [Fact]
    public async Task The_recording_keeps_its_samples_edges_beats_twin_and_mark()
    {
        await using var gateway = await CreateGatewayWithSamples("--demo").StartAsync();
        using var http = gateway.CreateHttpClient();

        var listed = Assert.Single(await http.ListRecordingsAsync());
        var csv = await http.GetStringAsync($"api/recordings/{Recording}/csv");
        var events = (await http.GetJsonAsync($"api/recordings/{Recording}/events")).AsArray();
        var workbook = await http.GetByteArrayAsync($"api/recordings/{Recording}/xlsx");

        Assert.Equal(
            ("Llave abierta", "complete", 4, true, "outflow"),
            (listed.GetString("name"), listed.GetString("state"), listed.GetNumber("seconds"),
                (bool)listed["simulated"]!,
                listed.GetString("flow_position")));
        var rows = csv.TrimEnd().Split('\n').Skip(1).Select(row => Array.ConvertAll(row.Split(','), double.Parse))
            .ToList();
        Assert.Equal((400, 42_795, 4 * 40), (rows.Count, rows.Sum(row => row[1]), rows.Sum(row => row[3])));
        Assert.Equal(94.62, rows[^1][2], 0.01);
        Assert.Equal(112.20, rows[^1][4], 0.01);
        Assert.Equal(10, events.Count);
        Assert.Equal("half way", events.Single(each => each!.GetString("kind") == "mark")!.GetString("text"));
        Assert.Equal([130, 130, 131], ReadColumn(workbook, "Beats", "systolic"));
        Assert.Equal([1.26, 1.256, 1.256, 1.259, 1.258], ReadColumn(workbook, "Twin", "r_"));
    }

    /// <summary>The beats are those that the release made of it, the seeded ones included.</summary>
    [Fact]
    public async Task The_protocol_keeps_its_beats_and_cues()
    {
        await using var gateway = await CreateGatewayWithSamples("--demo").StartAsync();
        using var http = gateway.CreateHttpClient();

        var plan = await http.GetJsonAsync("api/protocols/subida");

        Assert.Equal(("Subida y bajada", null, null),
            (plan.GetString("name"), plan.GetString("error"), plan.GetString("warning")));
        Assert.Equal(
            [
                1, 1, 0.667, 0.5, 0.8, 0.5, 0.5, 0.8, 1, 0.887, 0.915, 1.052, 1.152, 0.894, 0.657, 0.743, 0.801, 1,
                0.65, 1.35, 1,
            ],
            plan.GetNumbers("periods").Select(period => Math.Round(period, 3)));
        Assert.Equal(
            ["0 record Subida", "0 prompt Miren la presión.", "2 mark climbing", "5 mark climbing", "21 record-stop "],
            plan["cues"]!.AsArray().Where(cue => cue!.GetString("kind") != "step")
                .Select(cue => $"{cue!["beat"]} {cue["kind"]} {cue["text"]}"));
    }

    [Fact]
    public async Task The_practice_keeps_every_block()
    {
        await using var gateway = await CreateGatewayWithSamples("--demo").StartAsync();
        using var http = gateway.CreateHttpClient();

        var practice = await http.GetJsonAsync("api/practice");

        Assert.Equal(
            ("Una práctica corta", "es", null),
            (practice.GetString("title"), practice.GetString("language"), practice.GetString("refused")));
        var step = practice["parts"]![0]!["steps"]![0]!;
        var blocks = step["blocks"]!.AsArray().ToDictionary(block => block!.GetString("kind")!, block => block!);
        Assert.Equal(("Una arteria", "lab?model=wk2"), (step.GetString("title"), step.GetString("view")));
        Assert.Equal(
            ["text", "note", "capture", "figure", "number", "choose", "match", "best-model", "write", "tick"],
            blocks.Keys);
        Assert.Equal(
            (4, "¿Cuál es la presión media?", 2, "En sístole"),
            (blocks["capture"].GetNumber("seconds"), blocks["number"].GetString("ask"),
                blocks["number"].GetNumber("within"),
                (string?)blocks["choose"]["right"]![0]));
    }

    [Fact]
    public async Task The_capture_replays_what_the_boards_sent()
    {
        await using var gateway = await new TestGateway("--replay", GetSamplePath("rig.capture")).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        Assert.Equal([60], (await viewer.WaitForMessageAsync("samples/pressure")).GetNumbers("v").Distinct());
        Assert.Equal([26.5], (await viewer.WaitForMessageAsync("samples/flow")).GetNumbers("v").Distinct());
    }

    [Fact]
    public async Task A_browser_keeps_its_key_password_theme_draft_answers_and_capture()
    {
        await using var gateway = new TestGateway("--demo");
        gateway.Environment["RIG_GATEWAY_KEY"] = Key;
        gateway.Environment["RIG_GATEWAY_VIEWER_PASSWORD"] = Password;
        await gateway.StartAsync();
        var stored = await File.ReadAllTextAsync(GetSamplePath("local-storage.json"));

        await using var tab = await Tab.OpenAsync(
            $"{gateway.Url}#/practice?step=report",
            beforeLoad: page =>
                page.AddInitScriptAsync($"if (!localStorage.length) Object.assign(localStorage, {stored})"));

        await Expect(tab.GetByText("3 of 3 checked answers are right. 5 of 29 tasks are done.")).ToBeVisibleAsync();
        await Expect(tab.GetField("Your name")).ToHaveValueAsync("Grupo 3");
        await Expect(tab.GetByText("La aorta nunca se vacía.")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator("[data-capture] [data-readout]"))
            .ToHaveTextAsync(["130", "79", "107", "60", "5.1"]);
        await Expect(tab.GetButton("Use the light theme")).ToBeVisibleAsync();
        await tab.ShowViewAsync("protocols");
        await Expect(tab.GetField("File name")).ToHaveValueAsync("borrador");
        await Expect(tab.Page.Locator("textarea")).ToHaveValueAsync("name Sin terminar\nhold bpm=72 seconds=5\n");

        // Without the key, only the kept password lets it watch.
        await tab.ShowViewAsync("control");
        await tab.GetButton("Lock").ClickAsync();
        await tab.ShowViewAsync("live");
        await tab.Page.ReloadAsync();
        await Expect(tab.GetReadout("Rate")).ToHaveTextAsync("60");
    }

    private static string GetSamplePath(string name) => Repository.GetPath($"tests/Samples/version-1/{name}");

    /// <summary>A gateway whose data directory is a copy of the sample's, with no key but the one in it.</summary>
    private static TestGateway CreateGatewayWithSamples(params string[] arguments)
    {
        var gateway = new TestGateway(arguments);
        gateway.Environment.Remove("RIG_GATEWAY_KEY");
        foreach (var file in Directory.EnumerateFiles(GetSamplePath("data"), "*", SearchOption.AllDirectories))
        {
            var copy =
                new FileInfo(Path.Combine(gateway.DataDirectory, Path.GetRelativePath(GetSamplePath("data"), file)));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }

        return gateway;
    }

    private static List<double> ReadColumn(byte[] workbook, string sheet, string heading)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(workbook));
        while (reader.Name != sheet)
        {
            Assert.True(reader.NextResult(), $"There is no sheet {sheet}.");
        }

        reader.Read();
        var column = Enumerable.Range(0, reader.FieldCount)
            .First(index => reader.GetString(index).StartsWith(heading, StringComparison.OrdinalIgnoreCase));
        var values = new List<double>();
        while (reader.Read())
        {
            values.Add(reader.GetDouble(column));
        }

        return values;
    }
}
