using RigGateway.Rig.Live;

namespace RigGateway.Host.Settings;

/// <param name="Value">As it would be written in the file. A secret's is null, if it is set at all.</param>
internal sealed record EffectiveSetting(string Key, string? Value, bool IsDefault, Message Description);

/// <param name="Heading">Such as <c>board flow</c>.</param>
internal sealed record EffectiveSection(string Heading, Dictionary<string, string> Values);

internal sealed record EffectiveSettings(
    IReadOnlyList<EffectiveSetting> Settings, IReadOnlyList<EffectiveSection> Sections)
{
    public static EffectiveSettings Create(GatewaySettings settings, RigSetup setup) => new(
        [
            .. from setting in SettingsTable.All
               let value = GetValue(setting, settings, setup)
               select new EffectiveSetting(setting.Key, value, value == setting.Default, setting.Description),
        ],
        [
            .. settings.Source.Sections.Select(section => new EffectiveSection(
                $"{section.Type} {section.Name}",
                section.Values.ToDictionary(entry => entry.Name, entry => entry.Text))),
        ]);

    /// <summary>
    /// The uplink's address may have been given with a password, and a demo takes no line from the file.
    /// </summary>
    private static string? GetValue(
        SettingDefinition setting, GatewaySettings settings, RigSetup setup) => setting.Key switch
        {
            "key" => RedactSecret(settings.Key),
            "viewer_password" => RedactSecret(settings.ViewerPassword),
            "uplink_username" => RedactSecret(settings.Uplink.Username),
            "uplink_password" => RedactSecret(settings.Uplink.Password),
            "uplink" => settings.Uplink.Address?.OriginalString ?? "",
            "data" => settings.DataDirectory,
            "http_port" => $"{settings.HttpPort}",
            "mqtt_port" => $"{settings.MqttPort}",
            "https_port" => $"{settings.HttpsPort}",
            "mqtts_port" => $"{settings.MqttsPort}",
            "valve" => $"{setup.Valve}",
            "trigger" => $"{setup.Trigger}",
            "stop_button" => setup.StopButton?.ToString() ?? "none",
            _ => settings.Source.Values.FirstOrDefault(value => value.Name == setting.Key)?.Text ?? setting.Default,
        };

    private static string? RedactSecret(string? secret) => secret is null ? "" : null;
}
