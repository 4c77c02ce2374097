using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Deploy;

public sealed class PiSetupTests(SettingsOutputCache cache) : IClassFixture<SettingsOutputCache>
{
    private const string Boot = "boot/firmware/config.txt", Current = "opt/rig-gateway/current/version";

    [Theory]
    [InlineData(12, "libgpiod2")]
    [InlineData(13, "libgpiod3")]
    public async Task A_dry_run_changes_nothing_nor_does_a_second_install(int debian, string library)
    {
        using var pi = new FakePiRoot(cache, debian);
        var blank = await pi.ListFilesAsync();
        Assert.Contains(
            $"Would install the Debian package {library}",
            (await pi.RunSetupAsync("1.0", "--dry-run", "--hotspot")).Output);
        Assert.Equal(blank, await pi.ListFilesAsync());

        var first = await pi.RunSetupAsync("1.0", "--hotspot");
        Assert.True(first.ExitCode == 0, first.Error);
        Assert.Matches("Hotspot: heart-lab, password [a-z2-9]{12}\n(.*\n)+.*the-key\n$", first.Output);
        Assert.Equal(
            ["version = 1", "id = heart-lab", "data = /var/lib/rig-gateway", "listen = 0.0.0.0", "valve = gpio:17"],
            File.ReadLines(pi[FakePiRoot.Settings]).Where(line => line is not ("" or ['#', ..])));
        Assert.StartsWith($"{FakePiRoot.BootSettings}\n# RigGateway begins\n[all]\ngpio=17=op,dl\n", pi.ReadFile(Boot));

        var installed = await pi.ListFilesAsync();
        Assert.Contains("hotspot.nmconnection 600", installed);
        Assert.Contains("Nothing needed changing", (await pi.RunSetupAsync("1.0", "--hotspot")).Output);
        Assert.Equal(installed, await pi.ListFilesAsync());
        Assert.Single(File.ReadLines(pi["run/log"]), "systemctl restart rig-gateway");
    }

    [Fact]
    public async Task The_hotspot_forwards_its_clients_only_on_request_and_an_upgrade_closes_an_open_one()
    {
        const string Hotspot = "etc/NetworkManager/system-connections/rig-gateway-hotspot.nmconnection";
        using var pi = new FakePiRoot(cache);
        await pi.RunSetupAsync("1.0", "--hotspot");
        var isolated = pi.ReadFile(Hotspot);
        Assert.Contains("from 10.42.0.0/24 type prohibit", isolated);

        await pi.RunSetupAsync("1.0", "--forwarding");
        await pi.RunSetupAsync("2.0");
        var forwarding = pi.ReadFile(Hotspot);
        Assert.DoesNotContain("routing-rule", forwarding);

        await pi.RunSetupAsync("2.0", "--no-forwarding");
        Assert.Equal(isolated, pi.ReadFile(Hotspot));

        await File.WriteAllTextAsync(pi[Hotspot], forwarding);
        Assert.Contains("sudo reboot", (await pi.RunSetupAsync("2.0")).Output);
        Assert.Equal(isolated, pi.ReadFile(Hotspot));
    }

    [Fact]
    public async Task An_upgrade_keeps_the_settings_and_a_bad_one_is_undone()
    {
        using var pi = new FakePiRoot(cache);
        await pi.RunSetupAsync("1.0", "--set", @"viewer_password=a&b #$(c)\1");
        var settings = pi.ReadFile(FakePiRoot.Settings);
        Assert.Contains("\nviewer_password = \"a&b #$(c)\\1\"\n", settings);

        Assert.Equal(0, (await pi.RunSetupAsync("2.0")).ExitCode);
        foreach (var bad in new[]
        { await pi.RunSetupAsync("3.0-bad"), await pi.RunSetupAsync("2.0", "--set", "id=bad") })
        {
            Assert.Equal(1, bad.ExitCode);
            Assert.Contains("are back, and running", bad.Error);
        }

        Assert.Equal(("2.0\n", settings), (pi.ReadFile(Current), pi.ReadFile(FakePiRoot.Settings)));
        Assert.StartsWith(
            "2.0-", Path.GetFileName(Assert.Single(Directory.GetDirectories(pi["opt/rig-gateway/releases"]))));
    }

    [Fact]
    public async Task A_file_saved_on_Windows_is_followed_and_left_as_it_is()
    {
        using var pi = new FakePiRoot(cache);
        await pi.RunSetupAsync("1.0");
        File.WriteAllText(
            pi[FakePiRoot.Settings], "HTTP-Port = '8088' # ours\r\nvalve=gpio:22\r\n", System.Text.Encoding.Unicode);
        var saved = File.ReadAllBytes(pi[FakePiRoot.Settings]);

        var upgrade = await pi.RunSetupAsync("2.0");

        Assert.Contains("Page: http://heart-lab.local:8088/", upgrade.Output);
        Assert.Contains("<port>8088</port>", pi.ReadFile("etc/avahi/services/rig-gateway.service"));
        Assert.Contains("gpio=22=op,dl", pi.ReadFile(Boot));
        Assert.Equal(saved, File.ReadAllBytes(pi[FakePiRoot.Settings]));
    }

    [Fact]
    public async Task A_wrong_setting_is_rejected_before_the_pump_is_stopped()
    {
        using var pi = new FakePiRoot(cache);
        await pi.RunSetupAsync("1.0");
        var installed = await pi.ListFilesAsync();

        var rejected = await pi.RunSetupAsync("2.0", "--set", "valve=17");

        Assert.Equal(1, rejected.ExitCode);
        Assert.Contains("must be none, gpio:17 or file:PATH", rejected.Error);
        Assert.Equal(installed, await pi.ListFilesAsync());
        Assert.Single(File.ReadLines(pi["run/log"]), "systemctl restart rig-gateway");
    }

    [Fact]
    public async Task A_program_that_cannot_tell_its_settings_is_installed_only_with_the_help_of_one_that_can()
    {
        using var pi = new FakePiRoot(cache);
        Assert.Contains("run its own pi-setup.sh", (await pi.RunSetupAsync("old")).Error);

        await pi.RunSetupAsync("1.0");

        Assert.Equal((0, "old\n"), ((await pi.RunSetupAsync("old")).ExitCode, pi.ReadFile(Current)));
    }

    [Fact]
    public async Task The_systems_own_watchdog_is_left_alone_and_only_a_Pi_is_given_power_and_clock()
    {
        const string Watchdog = "etc/systemd/system.conf.d/90-rig-gateway.conf";
        const string Rule = "etc/polkit-1/rules.d/90-rig-gateway.rules";
        using var pi = new FakePiRoot(cache, 13);
        await pi.RunSetupAsync("1.0");
        Assert.Contains("RuntimeWatchdogSec=14", pi.ReadFile(Watchdog));
        Assert.Contains("Storage=persistent", pi.ReadFile("etc/systemd/journald.conf.d/90-rig-gateway.conf"));
        Assert.Contains("wifi.powersave=2", pi.ReadFile("etc/NetworkManager/conf.d/90-rig-gateway.conf"));
        Assert.True(File.Exists(pi[Rule]));

        Directory.CreateDirectory(pi["usr/lib/systemd/system.conf.d"]);
        File.WriteAllText(pi["usr/lib/systemd/system.conf.d/40-rpi.conf"], "[Manager]\nRuntimeWatchdogSec=1m\n");
        File.Delete(pi[Boot]);

        Assert.Contains("sudo reboot", (await pi.RunSetupAsync("1.0")).Output);
        Assert.Equal((false, false), (File.Exists(pi[Watchdog]), File.Exists(pi[Rule])));
    }

    [Fact]
    public async Task A_dry_run_needs_no_program()
    {
        using var pi = new FakePiRoot(cache);
        var blank = await pi.ListFilesAsync();

        var run = await Shell.RunProgramAsync(
            "env", $"RIG_SETUP_ROOT={pi[""]}", Repository.GetPath("deploy/pi-setup.sh"), "--dry-run", "--hotspot");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains($"Would write /{FakePiRoot.Settings}", run.Output);
        Assert.Equal(blank, await pi.ListFilesAsync());
    }

    [Fact]
    public async Task The_boot_settings_follow_the_pin_and_removal_keeps_the_recordings_unless_purged()
    {
        using var pi = new FakePiRoot(cache);
        await pi.RunSetupAsync("1.0");
        await pi.RunSetupAsync("1.0", "--set", "valve=gpio:22");
        Assert.Equal(
            "gpio=22=op,dl",
            Assert.Single(File.ReadLines(pi[Boot]), line => line.StartsWith("gpio=", StringComparison.Ordinal)));
        await pi.RunSetupAsync("1.0", "--set", "trigger=gpio:23");
        Assert.Contains("\ngpio=22=op,dl\ngpio=23=op,dl\n", pi.ReadFile(Boot));
        File.WriteAllText(pi["var/lib/rig-gateway/recording"], "");

        await pi.RunSetupAsync("1.0", "--uninstall");
        Assert.Equal(FakePiRoot.BootSettings, pi.ReadFile(Boot));
        Assert.Equal(
            [Boot, "etc/os-release", FakePiRoot.Settings, "var/lib/rig-gateway/recording"],
            GetFileNames(await pi.ListFilesAsync()));

        await pi.RunSetupAsync("1.0", "--uninstall", "--purge");
        Assert.Equal([Boot, "etc/os-release"], GetFileNames(await pi.ListFilesAsync()));
    }

    [Theory]
    [InlineData(11, null, "", "not based on Debian 12 or 13")]
    [InlineData(12, "run/offline", "", "libgpiod2 cannot be installed. Connect")]
    [InlineData(12, "run/archive 1.0/system/udev.rules", "", "Copy and unpack the archive again")]
    [InlineData(12, null, "--set", "needs KEY=VALUE")]
    [InlineData(12, null, "--purge", "goes with --uninstall")]
    [InlineData(12, null, "--uninstal", "no option --uninstal")]
    [InlineData(12, null, "missing.tar.gz", "no file 'missing.tar.gz'")]
    public async Task An_error_names_its_cause_and_changes_nothing(
        int debian,
        string? corruptedFile,
        string argument,
        string expectedText)
    {
        using var pi = new FakePiRoot(cache, debian);
        var blank = await pi.ListFilesAsync();
        await pi.RunSetupAsync("1.0", "--help");
        File.WriteAllText(pi[corruptedFile ?? "run/nothing"], "spoilt");

        var rejected = await pi.RunSetupAsync("1.0", argument.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(argument == "" ? 1 : 2, rejected.ExitCode);
        Assert.Contains(expectedText, rejected.Error);
        Assert.Equal(blank, await pi.ListFilesAsync());
    }

    private static IEnumerable<string> GetFileNames(string files) => files.Split(
        '\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' ')[0]);
}
