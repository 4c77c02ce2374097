using System.Collections;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;

namespace RigGateway.Host.Settings;

/// <summary>
/// Applies the file, the environment and the flags to the defaults, in that order, and validates the result.
/// </summary>
internal static class SettingsLoader
{
    public const string ConfigVariable = VariablePrefix + "CONFIG";
    private const string VariablePrefix = "RIG_GATEWAY_";

    public static GatewaySettings LoadSettings(string? file, IDictionary environment, IEnumerable<InputValue> flags) =>
        LoadSettings(file is null ? SettingsDocument.Empty
            : SettingsFile.ReadFile(file), [.. ReadEnvironment(environment), .. flags]);

    public static GatewaySettings LoadSettings(SettingsDocument file, IEnumerable<InputValue> overrides)
    {
        var inputs = new Dictionary<string, InputValue>();
        foreach (var value in file.Values.Concat(overrides))
        {
            inputs[value.Name] = SettingsTable.All.Any(setting => setting.Key == value.Name)
                ? value
                : throw CreateUnknownSettingError(value);
        }

        var initial = new GatewaySettings
        {
            Hardware = HardwareSettings.ReadHardware(file.Sections, inputs),
            Source = file with { Values = [.. inputs.Values] },
        };
        var settings = SettingsTable.All.Aggregate(initial, (current, setting) =>
            inputs.TryGetValue(setting.Key, out var value) ? setting.Apply(current, value) : current);
        return FindConflict(settings) is { } conflict ? throw new ValidationException("settings-conflict", conflict)
            : settings;
    }

    private static IEnumerable<InputValue> ReadEnvironment(IDictionary environment) =>
        from name in environment.Keys.Cast<string>()
        where name.StartsWith(VariablePrefix, StringComparison.Ordinal) && name != ConfigVariable
        let text = $"{environment[name]}".Trim()
        where text != ""
        select new InputValue(name[VariablePrefix.Length..].ToLowerInvariant(), text, name);

    public static ValidationException CreateUnknownSettingError(InputValue value)
    {
        var nearest = NameSuggester.FindNearest(value.Name, SettingsTable.All.Select(setting => setting.Key));
        var inEnvironment =
            value.Origin is VerbatimMessage origin && origin.Text.StartsWith(VariablePrefix, StringComparison.Ordinal);
        return new ValidationException(
            "unknown-setting", SettingsMessages.Unknown(value.Origin, nearest is null ? SettingsMessages.ListHint
                : InputMessages.DidYouMean(inEnvironment ? VariablePrefix + nearest.ToUpperInvariant() : nearest)));
    }

    private static CatalogMessage? FindConflict(GatewaySettings settings) => settings switch
    {
        { Limits: var limits } when limits.MinBpm > limits.MaxBpm => SettingsMessages.MinAboveMax("min_bpm", "max_bpm"),
        { Limits: var limits } when limits.MinDuty > limits.MaxDuty =>
            SettingsMessages.MinAboveMax("min_duty", "max_duty"),
        { Limits: var limits } when limits.MinSystoleMs > limits.MaxSystoleMs =>
            SettingsMessages.MinAboveMax("min_systole_ms", "max_systole_ms"),
        { Limits: var limits } when limits.MaxSystoleMs > limits.MaxHighMs - 2 * SafetyLimits.RecoveryMs =>
            SettingsMessages.SystoleMargin(2 * SafetyLimits.RecoveryMs, limits.MaxHighMs),
        { HttpPort: > 0 } when settings.HttpPort == settings.MqttPort =>
            SettingsMessages.SameNetworkPort(settings.HttpPort),
        { Valve: ValveAddress.Gpio valve } when valve.Pin == settings.StopButton =>
            SettingsMessages.SamePin(new VerbatimMessage("valve"), valve.ToString()),
        _ when settings.Trigger.IsSameLine(settings.Valve) => SettingsMessages.SameLine(settings.Valve.ToString()),
        { Trigger: ValveAddress.Gpio trigger } when trigger.Pin == settings.StopButton =>
            SettingsMessages.SamePin(new VerbatimMessage("trigger"), trigger.ToString()),
        { TlsKey: not null, TlsCertificate: null } => SettingsMessages.KeyWithoutCertificate,
        { Uplink: { Address: null, Commands: true } } => SettingsMessages.CommandsWithoutUplink,
        { Uplink: { Address.Scheme: "mqtt", Authority: not null } } => SettingsMessages.AuthorityWithoutTls,
        _ => null,
    };
}
