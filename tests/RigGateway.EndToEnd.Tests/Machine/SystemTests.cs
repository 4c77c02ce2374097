using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Practice;
using RigGateway.EndToEnd.Tests.Recordings;

namespace RigGateway.EndToEnd.Tests.Machine;

public sealed class SystemTests
{
    [Fact]
    public async Task The_report_the_settings_and_the_backup_hold_no_secret_and_the_report_no_students_work()
    {
        Prerequisites.RequireLinux();
        await using var gateway = await new TestGateway(
            "--demo", "--uplink", "mqtt://SECRET-user:SECRET-up@127.0.0.1:1")
        {
            Environment =
            {
                ["RIG_GATEWAY_KEY"] = "SECRET-key",
                ["RIG_GATEWAY_VIEWER_PASSWORD"] = "SECRET-viewer",
                ["RIG_GATEWAY_MAX_BPM"] = "150",
            },
        }.StartAsync();
        using var http = gateway.CreateHttpClient("SECRET-key");
        await http.PostApiAsync("classes", new { name = "Monday" });
        await http.PostApiAsync("class/join", new { name = "Evangelina" });
        Dictionary<string, string> report = [];
        await Polling.WaitUntilAsync(async () =>
            (report = await ReadZipEntries(http, "api/problem-report"))["log.txt"].Contains("pressure: ok"));

        var settings = await http.GetJsonAsync("api/settings");
        var backup = await ReadZipEntries(http, "api/backup");

        Assert.Equal(
            ["version.json", "settings.json", "health.json", "doctor.json", "log.txt", "raw/pressure.bin",
                "raw/flow.bin"],
            report.Keys.Take(7));
        Assert.All(report.Values.Concat(backup.Values).Append($"{settings}"), text =>
            Assert.DoesNotContain("SECRET", text));
        Assert.All(report.Values, text => Assert.DoesNotContain("Evangelina", text));
        Assert.Contains("Evangelina", backup["classes.sqlite"]);
        Assert.NotEmpty(report["raw/pressure.bin"]);
        Assert.Contains(
            JsonNode.Parse(report["doctor.json"])!.AsArray(),
            check => (check!.GetString("check"), check!.GetString("verdict")) == ("pressure", "ok"));
        var shown = settings["settings"]!.AsArray()
            .ToDictionary(each => each!.GetString("key")!, each => each!.GetString("value"));
        Assert.Equal(
            ("150", "30", $"{gateway.Url.Port}", "mqtt://127.0.0.1:1", null),
            (shown["max_bpm"], shown["min_bpm"], shown["http_port"], shown["uplink"], shown["uplink_password"]));
        Assert.False((bool)(await http.GetJsonAsync("api/system"))["installed"]!);
    }

    [Fact]
    public async Task Key_and_doctor_find_a_demo_on_its_real_ports_and_give_no_advice_of_systemd()
    {
        Prerequisites.RequireLinux();
        await using var gateway = await TestGateway.StartDemoProcessAsync();

        var key = await Shell.RunGatewayAsync("key", "--data", gateway.DataDirectory);
        var doctor = await Shell.RunGatewayAsync("doctor", "--data", gateway.DataDirectory);
        await gateway.KillAsync();

        Assert.Contains($"{gateway.Url}#key=", key.Error);
        Assert.Contains($"is running at {gateway.Url}", doctor.Output);
        Assert.DoesNotContain("systemctl", doctor.Output);
        Assert.Contains(":8080/#key=", (await Shell.RunGatewayAsync("key", "--data", gateway.DataDirectory)).Error);
    }

    [Fact]
    public async Task The_manuals_certificate_has_what_iOS_demands_and_doctor_names_what_another_lacks()
    {
        Prerequisites.RequireLinux();
        Prerequisites.FindProgram("openssl");
        using var directory = new TemporaryDirectory();
        var manual = File.ReadAllText(Repository.GetPath("docs/install.md"));
        var command = manual[manual.IndexOf("openssl req", StringComparison.Ordinal)..].Split("```")[0];
        await Shell.RunProgramAsync(
            "bash", "-ec", $"cd \"$0\"; hostname() {{ echo heart-lab; }}; {command}", directory.Root);

        Assert.Contains("ok       certificate: It is valid until", await RunDoctorAsync(directory["tls.crt"]));
        Assert.Contains(
            "it lacks extendedKeyUsage=serverAuth.",
            await RunDoctorAsync(LoopbackCertificate.WriteTo(directory).Certificate));

        async Task<string> RunDoctorAsync(string certificate) => (await Shell.RunGatewayAsync(
            "doctor", "--seconds", "1", "--data", directory["data"], "--pressure-port", directory["none"],
            "--flow-port",
            directory["neither"], "--config",
            directory.WriteFile("conf", $"tls_certificate = {certificate}\n"))).Output;
    }

    private static async Task<Dictionary<string, string>> ReadZipEntries(HttpClient http, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(await http.GetByteArrayAsync(path)));
        return zip.Entries.ToDictionary(
            entry => entry.FullName, entry => new StreamReader(entry.Open(), Encoding.Latin1).ReadToEnd());
    }
}
