using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Tests.Settings;

public sealed class HardwareSettingsTests
{
    private const string Loop = """
        [board uno]
        kind = lines
        port = /dev/ttyACM0
        baud = 115200
        time_field = 1

        [channel pressure]
        board = uno
        field = 2
        unit = kPa

        [channel flow]
        board = uno
        field = Q
        unit = L/min

        [channel bath]   # the reservoir
        board = uno
        field = 4
        quantity = other
        unit = °C
        scale = 0.1
        offset = -40

        id = loop
        """;

    [Fact]
    public void One_board_can_give_every_channel_and_the_usual_boards_are_then_not_looked_for()
    {
        var settings = LoadSettings(Loop);

        var board = Assert.Single(settings.Hardware.Boards);
        Assert.Equal(("lines", new SerialSettings(115200), "loop"), (board.Kind, board.SerialSettings, settings.Id));
        Assert.Equal(
            ["pressure mmHg", "flow mL/s", "bath °C"], board.Channels.Select(it => $"{it.Name} {it.Channel.Unit}"));
        Assert.Equal(
            [75.006, 166.667, -39], board.Channels.Select(channel => Math.Round(channel.ConvertReading(10), 3)));
    }

    [Fact]
    public void A_section_with_a_usual_name_changes_only_its_own_keys()
    {
        var hardware =
            LoadSettings("flow_dtr = false\n[channel flow]\nunit = L/min\n[board flow]\nbaud = 9600").Hardware;

        Assert.Equal(new SerialSettings(9600, Dtr: false), hardware.FindBoard("flow")!.SerialSettings);
        Assert.Equal(100, hardware.Channels[1].ConvertReading(6), 9);
        Assert.Equal((-99, 300), hardware.Pressure.Range);
    }

    [Fact]
    public void A_short_form_in_a_flag_replaces_the_key_of_the_channels_board() => Assert.Equal(
        Path.GetFullPath("/dev/x"),
        LoadSettings(Loop, new InputValue("pressure_port", "/dev/x", "--pressure-port")).Hardware.Boards[0].Port);

    [Fact]
    public void A_rig_may_have_no_flow() =>
        Assert.Equal(
            ["pressure"], LoadSettings("[channel flow]\nboard = none").Hardware.Boards.Select(board => board.Name));

    [Theory]
    [InlineData("baud = 115200", "buad = 115200", @"buad on line 4 .* of \[board uno\]. Did you mean baud\?")]
    [InlineData("field = 2", "feild = 2", @"feild on line 9 .* Did you mean field\?")]
    [InlineData("kind = lines", "kind = line", "line 2 .* Did you mean lines")]
    [InlineData("kind = lines", "knd = lines", "line 1 .* needs kind: one of medlab, emtec, lines, ads1115")]
    [InlineData("baud = 115200", "baud = 1200", "line 4 .* from 2400")]
    [InlineData("[board uno]", "[bord uno]", @"line 1 .* Did you mean \[board NAME\]")]
    [InlineData("[channel bath]", "[channel Bath]", "line 17 .* lower-case")]
    [InlineData("[channel bath]", "[channel model]", "line 17 .* the twin derives")]
    [InlineData("[channel bath]", "[channel flow]", "line 12 .* comes again on line 17")]
    [InlineData("unit = kPa", "unit = L/min", "line 10 .* a unit of pressure")]
    [InlineData("unit = kPa", "quantity = other", "line 10 .* it must be pressure")]
    [InlineData("uno\nfield = 2", "none\nfield = 2", "line 8 .* never runs without a pressure")]
    [InlineData("uno\nfield = 2", "una\nfield = 2", "line 8 .* Did you mean uno")]
    [InlineData("scale = 0.1", "scale = 0", "line 22 .* other than 0")]
    [InlineData("scale = 0.1", "distance_m = 1", "line 22 .* only for a second pressure")]
    [InlineData("id = loop", "flow_field = 3", "line 25 .* sets the same as field on line 14")]
    [InlineData("id = loop", "[board b]\nkind = ads1115\naddress = 0x40", "line 27 .* one of 0x48, 0x49")]
    public void A_bad_section_is_rejected_with_its_line_and_the_nearest_word(string good, string bad, string message) =>
        Assert.Matches(
            message, Assert.Throws<ValidationException>(() => LoadSettings(Loop.Replace(good, bad))).Message);

    [Theory]
    [InlineData("[channel d]\nboard = pressure\nquantity = pressure", "Give d a field")]
    [InlineData("[board b]\nkind = medlab\n[channel d]\nboard = b\nunit = mmHg", "cannot be told apart")]
    [InlineData("pressure_port = /dev/x\nflow_port = /dev/x", "its own port")]
    public void Sections_that_do_not_go_together_are_rejected(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ValidationException>(() => LoadSettings(text)).Message);

    [Fact]
    public void The_ninth_channel_is_rejected()
    {
        string CreateSettingsText(int extraCount) => Loop + string.Concat(
            Enumerable.Range(0, extraCount).Select(
                i => $"\n[channel c{i}]\nboard = uno\nfield = {i + 5}\nunit = mmHg"));

        Assert.Equal(8, LoadSettings(CreateSettingsText(5)).Hardware.Channels.Count);
        Assert.Contains(
            "the limit is 8", Assert.Throws<ValidationException>(() => LoadSettings(CreateSettingsText(6))).Message);
    }

    [Fact]
    public void Any_damage_to_the_sections_is_rejected_or_leaves_a_pressure_to_watch() => SeededRandom.CheckProperty(
        1000, random =>
    {
        var text = Loop.ToCharArray();
        text[random.Next(text.Length)] = "\n#=0-9 \"[]x"[random.Next(11)];

        var error = Record.Exception(() =>
        {
            var hardware = LoadSettings(new string(text)).Hardware;
            Assert.NotNull(new SensorFeed(hardware, hardware.FindBoard(hardware.Pressure.Board)!));
        });

        Assert.True(error is null or ValidationException, $"{error}");
    });

    [Theory]
    [InlineData("", "kPa", 75.006)]
    [InlineData("", "counts", 10)]
    [InlineData("unit = kPa", "kPa", 75.006)]
    [InlineData("unit = mmHg", "kPa", double.NaN)]
    [InlineData("scale = 2", "kPa", 20)]
    public void A_printed_unit_applies_unless_the_settings_contradict_it(string setting, string unit, double mmHg)
    {
        var board = LoadSettings(
            $"[board uno]\nkind = lines\n[channel pressure]\nboard = uno\nfield = Tank top\n{setting}")
            .Hardware.FindBoard("uno")!;
        List<Device.Boards.Reading> readings = [];

        board.CreateDecoder().DecodeBytes(System.Text.Encoding.ASCII.GetBytes($"\nTank top: 10 {unit}\n"), readings);

        Assert.Equal(mmHg, board.Channels[0].ConvertReading(Assert.Single(readings).Values[0]), 0.001);
    }

    private static GatewaySettings LoadSettings(string text, params InputValue[] flags) =>
        SettingsLoader.LoadSettings(SettingsFile.Parse(text, "rig.conf"), flags);
}
