using System.Text;
using System.Text.RegularExpressions;
using RigGateway.Device.Valve;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Tests.Settings;

public sealed partial class SettingsTests : IDisposable
{
    private const string Version1 = """
        # The rig by the window
        version = 1
        id = window
        valve = gpio:17   # through the optoisolator
        gpio_chip = pinctrl-rp1
        viewer_password = "two words #1"
        max_pressure_mmhg = 150
        """;

    private readonly TemporaryDirectory _scratch = new();

    [Fact]
    public void A_version_1_file_is_read()
    {
        var settings = LoadSettings(Version1);

        Assert.Equal(
            ("window", "two words #1", 150), (settings.Id, settings.ViewerPassword, settings.Limits.MaxPressureMmHg));
        Assert.Equal(new ValveAddress.Gpio(new GpioPin(17, "pinctrl-rp1")), settings.Valve);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_saved_on_Windows_gives_the_same_settings(string encoding)
    {
        File.WriteAllText(
            _scratch["windows.conf"], Version1.ReplaceLineEndings(" \t\r\n").Replace("id =", "ID="),
            Encoding.GetEncoding(encoding));

        var saved = SettingsLoader.LoadSettings(_scratch["windows.conf"], new Dictionary<string, string>(), []);

        Assert.Equal(LoadSettings(Version1) with { Source = saved.Source }, saved);
    }

    [Fact]
    public void The_template_states_the_true_defaults()
    {
        var (defaults, stated) =
            (new GatewaySettings(), LoadSettings(GetCommentedSettingPattern().Replace(SettingsFile.Template, "")));

        Assert.Equal(defaults, stated with { Hardware = defaults.Hardware, Source = defaults.Source });
        Assert.Equal(defaults.Hardware.Channels, stated.Hardware.Channels);
        Assert.Equal(
            defaults.Hardware.Boards, stated.Hardware.Boards,
            (a, b) => (a.Kind, a.Port, a.SerialSettings, a.IsBaudRateConfigured) == (b.Kind, b.Port, b.SerialSettings,
                b.IsBaudRateConfigured));
    }

    [Fact]
    public void Variables_override_the_file_and_flags_override_both()
    {
        var settings = LoadSettings(
            "id = a\nhttp_port = 1\nmqtt_port = 2", new() { ["RIG_GATEWAY_ID"] = "b", ["RIG_GATEWAY_HTTP_PORT"] = "3" },
            new InputValue("id", "c", "--id"));

        Assert.Equal(("c", 3, 2), (settings.Id, settings.HttpPort, settings.MqttPort));
    }

    [Fact]
    public void A_number_may_have_a_decimal_comma() => Assert.Equal(0.7, LoadSettings("max_duty = 0,7").Limits.MaxDuty);

    [Theory]
    [InlineData(
        "\nmax_presure_mmhg = 100",
        "max_presure_mmhg on line 2 of .* is not a setting. Did you mean max_pressure_mmhg")]
    [InlineData("max_systole_ms = 1,500", "max_systole_ms on line 1 .* can be read in two ways")]
    [InlineData("max_pressure_mmhg = NaN", "must be a number from 20 to 299")]
    [InlineData("twin = wk4", "Did you mean wk")]
    [InlineData("valve = 17", "must be none, gpio:17 or file:PATH")]
    [InlineData("id = a/b", "letters, digits")]
    [InlineData("listen = 8080", "an IP address")]
    [InlineData("http_port = 1883", "both 1883")]
    [InlineData("min_bpm = 200", "min_bpm is above max_bpm")]
    [InlineData("max_systole_ms = 1900", "below max_high_ms")]
    [InlineData("valve = gpio:17\ntrigger = gpio:17", "its own line")]
    [InlineData("valve = file:line\ntrigger = file:./line", "its own line")]
    [InlineData("trigger = gpio:27\nstop_button = gpio:27", "its own pin")]
    [InlineData("valve = gpio:17\nstop_button = gpio:17", "its own pin")]
    [InlineData("id = a\nid = b", "set again on line 2")]
    [InlineData("{\"id\": \"a\"}", "line 1 .* is not of the form key = value")]
    [InlineData("id = a\n\0\0\0", "line 2 .* is damaged")]
    [InlineData("version = 2\nnew_thing = 1", "from a newer RigGateway")]
    public void A_wrong_file_is_rejected_with_the_place_and_the_way_out(string text, string message) =>
        Assert.Matches(message, Assert.Throws<ValidationException>(() => LoadSettings(text)).Message);

    [Fact]
    public void An_unknown_variable_names_the_nearest() => Assert.Contains(
        "Did you mean RIG_GATEWAY_HTTP_PORT?",
        Assert.Throws<ValidationException>(() => LoadSettings("id = a", new() { ["RIG_GATEWAY_HTTPPORT"] = "1" }))
            .Message);

    [Fact]
    public void Any_damage_to_a_file_is_rejected_or_leaves_limits_that_hold_together() => SeededRandom.CheckProperty(
        500, random =>
    {
        var text = GetCommentedSettingPattern().Replace(SettingsFile.Template, "").ToCharArray();
        text[random.Next(text.Length)] = "\n#=0-9 \"\0x"[random.Next(10)];

        var error = Record.Exception(() =>
            Assert.True(LoadSettings(new string(text)).Limits is var limits && limits.MaxSystoleMs < limits.MaxHighMs));

        Assert.True(error is null or ValidationException, $"{error}");
    });

    public void Dispose() => _scratch.Dispose();

    [GeneratedRegex(@"^#(?=\w)", RegexOptions.Multiline)]
    private static partial Regex GetCommentedSettingPattern();

    private GatewaySettings LoadSettings(
        string text,
        Dictionary<string, string>? environment = null,
        params InputValue[] flags) =>
        SettingsLoader.LoadSettings(_scratch.WriteFile("rig.conf", text), environment ?? [], flags);
}
