using System.CommandLine;

namespace RigGateway.Host.Settings;

internal sealed class SettingsFlags
{
    public const string InstalledFile = "/etc/rig-gateway/rig-gateway.conf";

    private readonly Option<string> _config = new("--config")
    {
        Description = "A settings file; `rig-gateway settings` prints one to start from",
        HelpName = "file",
    };

    private readonly Dictionary<string, Option> _flags = [];

    /// <summary>Adds the flags for these keys to a command, or reuses those that it has.</summary>
    public SettingsFlags(Command command, params string[] keys)
    {
        command.Add(_config);
        foreach (var setting in keys.Select(key => SettingsTable.All.Single(setting => setting.Key == key)))
        {
            var name = InputDefinition.GetFlag(setting.Key);
            if (command.Options.FirstOrDefault(option => option.Name == name) is not { } flag)
            {
                flag = setting.Default == "false"
                    ? new Option<bool>(name)
                    : new Option<string>(name) { HelpName = "value" };
                flag.Description = setting.Description.ToString()
                    + (setting.Default is "" or "false" ? "" : $" [default: {setting.Default}]");
                command.Add(flag);
            }

            _flags[setting.Key] = flag;
        }
    }

    public bool IsSpecified(ParseResult parsed, string key) => parsed.GetResult(_flags[key]) is { Implicit: false };

    /// <param name="fallBackToInstalled">
    /// Whether to read the service's file if no other is named, and it exists.
    /// </param>
    public GatewaySettings LoadSettings(ParseResult parsed, bool fallBackToInstalled = false)
    {
        var file = parsed.GetValue(_config)
            ?? (Environment.GetEnvironmentVariable(SettingsLoader.ConfigVariable) is { Length: > 0 } named
                ? named
                : null)
            ?? (fallBackToInstalled && File.Exists(InstalledFile) ? InstalledFile : null);
        var flags =
            from flag in _flags
            let result = parsed.GetResult(flag.Value)
            where result is { Implicit: false }
            select new InputValue(flag.Key, result.Tokens is [.., var last] ? last.Value : "true", flag.Value.Name);
        var settings = SettingsLoader.LoadSettings(file, Environment.GetEnvironmentVariables(), flags);
        var overridesDataDirectory = settings.Source.Values.Any(value => value is { Name: "data", Line: null });
        return settings with { IsInstalledService = file == InstalledFile && !overridesDataDirectory };
    }
}
