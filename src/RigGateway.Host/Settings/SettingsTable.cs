using System.Net;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Host.Settings;

/// <param name="Default">As it would be written in the file; empty if the setting is unset.</param>
internal sealed record SettingDefinition(
    string Key, string Default, Message Description, Func<GatewaySettings, InputValue, GatewaySettings> Apply)
{
    public SettingAlias? AliasFor { get; init; }
}

/// <summary>The key of a channel's or its board's section for which a setting is shorthand.</summary>
internal sealed record SettingAlias(string Channel, string Key);

internal static class SettingsTable
{
    private static readonly SafetyLimits DefaultLimits = new();

    public static IReadOnlyList<SettingDefinition> All { get; } =
    [
        new("id", "rig1", SettingMessages.Id, (s, v) => s with { Id = ParseId(v) }),
        new("data", "", SettingMessages.Data, (s, v) => s with { DataDirectory = v.GetFullPath() ?? s.DataDirectory }),
        new("listen", "127.0.0.1", SettingMessages.Listen, (s, v) => s with { Listen = ParseAddress(v) }),
        new("http_port", "8080", SettingMessages.HttpPort, (s, v) => s with { HttpPort = v.GetInt32(0, 65535) }),
        new("mqtt_port", "1883", SettingMessages.MqttPort, (s, v) => s with { MqttPort = v.GetInt32(0, 65535) }),
        new("https_port", "", SettingMessages.HttpsPort,
            (s, v) => s with { HttpsPort = v.Text == "" ? null : v.GetInt32(0, 65535) }),
        new("mqtts_port", "", SettingMessages.MqttsPort,
            (s, v) => s with { MqttsPort = v.Text == "" ? null : v.GetInt32(0, 65535) }),
        new("tls_certificate", "", SettingMessages.TlsCertificate,
            (s, v) => s with { TlsCertificate = v.GetFullPath() }),
        new("tls_key", "", SettingMessages.TlsKey, (s, v) => s with { TlsKey = v.GetFullPath() }),
        new("key", "", SettingMessages.Key, (s, v) => s with { Key = ParseSecret(v) }),
        new("viewer_password", "", SettingMessages.ViewerPassword, (s, v) =>
            s with { ViewerPassword = ParseSecret(v) }),
        new("anyone_may_stop", "false", SettingMessages.AnyoneMayStop, (s, v) =>
            s with { AnyoneMayStop = v.GetBoolean() }),
        new("anyone_may_turn_knobs", "true", SettingMessages.AnyoneMayTurnKnobs,
            (s, v) => s with { AnyoneMayTurnKnobs = v.GetBoolean() }),
        new("cors_origins", "", SettingMessages.CorsOrigins,
            (s, v) => s with { CorsOrigins = v.Text == "" ? [] : ParseOrigins(v) }),

        new("uplink", "", SettingMessages.Uplink, (s, v) => s with { Uplink = s.Uplink.WithAddress(v) }),
        new("uplink_commands", "false", SettingMessages.UplinkCommands,
            (s, v) => s with { Uplink = s.Uplink with { Commands = v.GetBoolean() } }),
        new("uplink_username", "", SettingMessages.UplinkUsername,
            (s, v) => s with { Uplink = s.Uplink with { Username = ParseSecret(v) ?? s.Uplink.Username } }),
        new("uplink_password", "", SettingMessages.UplinkPassword,
            (s, v) => s with { Uplink = s.Uplink with { Password = ParseSecret(v) ?? s.Uplink.Password } }),
        new("uplink_ca", "", SettingMessages.UplinkCa,
            (s, v) => s with { Uplink = s.Uplink with { Authority = v.GetFullPath() } }),

        new("gpio_chip", "", SettingMessages.GpioChip, (s, v) => s with { GpioChip = v.TextOrNull }),
        new("valve", "none", SettingMessages.Valve, (s, v) => s with
        {
            Valve = ValveAddress.Parse(v.Text, s.GpioChip)
                ?? throw v.CreateInvalidValueError(SettingsMessages.ExpectedValve),
        }),
        new("trigger", "none", SettingMessages.Trigger, (s, v) => s with
        {
            Trigger = ValveAddress.Parse(v.Text, s.GpioChip)
                ?? throw v.CreateInvalidValueError(SettingsMessages.ExpectedTrigger),
        }),
        new("stop_button", "none", SettingMessages.StopButton, (s, v) => s with
        {
            StopButton = v.Text is "" or "none" ? null
                : GpioPin.Parse(v.Text, s.GpioChip) ?? throw v.CreateInvalidValueError(SettingsMessages.ExpectedButton),
        }),

        DefineAlias(Channel.Pressure, "port", "", SettingMessages.PressurePort),
        DefineAlias(Channel.Flow, "port", "", SettingMessages.FlowPort),
        DefineAlias(Channel.Flow, "field", "", SettingMessages.FlowField),
        DefineAlias(Channel.Flow, "rts_cts", "false", SettingMessages.FlowRtsCts),
        DefineAlias(Channel.Flow, "dtr", "true", SettingMessages.FlowDtr),
        DefineAlias(Channel.Flow, "rts", "true", SettingMessages.FlowRts),
        new("flow_position", "outflow", SettingMessages.FlowPosition,
            (s, v) => s with { FlowPosition = v.GetChoice<FlowPosition>() }),
        new("twin", "wk2", SettingMessages.Twin, (s, v) => s with { Twin = v.GetChoice<WindkesselKind>() }),

        DefineLimit("max_pressure_mmhg", DefaultLimits.MaxPressureMmHg, (20, 299), SettingMessages.MaxPressure,
            (l, x) => l with { MaxPressureMmHg = x }),
        DefineLimit("over_pressure_ms", DefaultLimits.OverPressureMs, (0, 2000), SettingMessages.OverPressure,
            (l, x) => l with { OverPressureMs = x }),
        DefineLimit("pressure_lost_ms", DefaultLimits.PressureLostMs, (300, 10_000), SettingMessages.PressureLost,
            (l, x) => l with { PressureLostMs = x }),
        DefineLimit("no_pulse_seconds", DefaultLimits.NoPulseSeconds, (5, 3600), SettingMessages.NoPulse,
            (l, x) => l with { NoPulseSeconds = x }),
        DefineLimit("unattended_seconds", DefaultLimits.UnattendedSeconds, (1, 604_800), SettingMessages.Unattended,
            (l, x) => l with { UnattendedSeconds = x }),
        DefineLimit("min_bpm", DefaultLimits.MinBpm, (10, 300), SettingMessages.MinBpm,
            (l, x) => l with { MinBpm = x }),
        DefineLimit("max_bpm", DefaultLimits.MaxBpm, (10, 300), SettingMessages.MaxBpm,
            (l, x) => l with { MaxBpm = x }),
        DefineLimit("min_duty", DefaultLimits.MinDuty, (0.01, 0.95), SettingMessages.MinDuty,
            (l, x) => l with { MinDuty = x }),
        DefineLimit("max_duty", DefaultLimits.MaxDuty, (0.01, 0.95), SettingMessages.MaxDuty,
            (l, x) => l with { MaxDuty = x }),
        DefineLimit("min_systole_ms", DefaultLimits.MinSystoleMs, (10, 5000), SettingMessages.MinSystole,
            (l, x) => l with { MinSystoleMs = x }),
        DefineLimit("max_systole_ms", DefaultLimits.MaxSystoleMs, (10, 5000), SettingMessages.MaxSystole,
            (l, x) => l with { MaxSystoleMs = x }),
        DefineLimit("min_diastole_ms", DefaultLimits.MinDiastoleMs, (10, 5000), SettingMessages.MinDiastole,
            (l, x) => l with { MinDiastoleMs = x }),
        DefineLimit("max_high_ms", DefaultLimits.MaxHighMs, (1000, 10_000), SettingMessages.MaxHigh,
            (l, x) => l with { MaxHighMs = x }),
        DefineLimit("max_hang_ms", DefaultLimits.MaxHangMs, (1000, 10_000), SettingMessages.MaxHang,
            (l, x) => l with { MaxHangMs = x }),
    ];

    // It is read with the sections, by HardwareSettings.
    private static SettingDefinition DefineAlias(
        string channel, string key, string defaultValue, Message description) =>
        new($"{channel}_{key}", defaultValue, description, (s, _) => s) { AliasFor = new SettingAlias(channel, key) };

    private static SettingDefinition DefineLimit(
        string key, double defaultValue, (double Min, double Max) range, Message description,
        Func<SafetyLimits, double, SafetyLimits> apply) =>
        new(key, $"{defaultValue}", SettingMessages.WithRange(description, range.Min, range.Max),
            (s, v) => s with { Limits = apply(s.Limits, v.GetNumber(range.Min, range.Max)) });

    // No message repeats a password.
    private static string? ParseSecret(InputValue value) => value.Text.Length <= 128 && !value.Text.Any(char.IsControl)
        ? value.TextOrNull
        : throw value.CreateError("too-long", SettingsMessages.BadSecret(value.Origin));

    private static string ParseId(InputValue value) => value.Text.Length is >= 1 and <= 64
        && value.Text.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.')
            ? value.Text
            : throw value.CreateInvalidValueError(SettingsMessages.ExpectedId);

    /// <summary>As a browser writes them, since they are compared as text.</summary>
    private static string[] ParseOrigins(InputValue value) => Array.ConvertAll(
        value.GetString(2000).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
        origin => origin == "*" ? origin
            : Uri.TryCreate(origin, UriKind.Absolute, out var site)
                && site is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
                ? site.GetLeftPart(UriPartial.Authority)
                : throw value.CreateInvalidValueError(SettingsMessages.ExpectedOrigins));

    // IPAddress also parses "8080" as an address, which is never intended.
    private static IPAddress ParseAddress(InputValue value) =>
        value.Text == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(value.Text, out var address)
            && (value.Text.Contains(':') || value.Text.Count('.') == 3)
                ? address
                : throw value.CreateInvalidValueError(SettingsMessages.ExpectedAddress);
}
