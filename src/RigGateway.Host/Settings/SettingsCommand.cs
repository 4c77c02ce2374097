using System.CommandLine;

namespace RigGateway.Host.Settings;

/// <summary>
/// Prints a settings file, changed or not, or values from it, so that a script needs no parser of its own. It reads no
/// environment variable, as the service would not see the caller's.
/// </summary>
internal static class SettingsCommand
{
    public static Command Create()
    {
        var config = new Option<string>("--config")
        { Description = "Start from this settings file. It is only read.", HelpName = "file" };
        var set = new Option<string[]>("--set")
        { Description = "Change a setting in what is printed. May be repeated.", HelpName = "key=value" };
        var get = new Option<string[]>("--get")
        { Description = "Print only this setting's value or default, on a line. May be repeated.", HelpName = "key" };
        var command = new Command("settings", "Print a settings file with every setting described")
        { config, set, get };
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(config);
            var text = path is null ? SettingsFile.Template : SettingsFile.ReadText(path);
            text = (parsed.GetValue(set) ?? []).Aggregate(text, ApplyAssignment);
            var values = SettingsFile.Parse(text, (Message?)path ?? SettingsMessages.TheNewSettings);
            SettingsLoader.LoadSettings(values, []);
            Console.Write(parsed.GetValue(get) is [_, ..] keys
                ? string.Concat(keys.Select(key => GetValue(GetSetting(key), values.Values) + Environment.NewLine))
                : text);
        });
        return command;
    }

    // No error message contains the value, which may be a password.
    private static string ApplyAssignment(
        string text, string assignment) => assignment.Split('=', 2) is [var key, var value]
        ? SettingsFile.SetValue(text, GetSetting(key).Key, value)
        : throw new ValidationException("wrong-value", SettingsMessages.BadAssignment);

    private static string GetValue(SettingDefinition setting, IEnumerable<InputValue> values) =>
        values.FirstOrDefault(value => value.Name == setting.Key)?.Text ?? setting.Default;

    private static SettingDefinition GetSetting(string key) => SettingsTable.All.FirstOrDefault(
        setting => setting.Key == key)
        ?? throw SettingsLoader.CreateUnknownSettingError(new InputValue(key, "", NameSuggester.TruncateText(key)));
}
