using RigGateway.Device.Boards;
using RigGateway.Device.Linux;
using RigGateway.Device.Sensors;

namespace RigGateway.Host.Settings;

/// <summary>
/// Applies the settings file's sections, and their shorthand keys, to the default boards and channels.
/// </summary>
internal static class HardwareSettings
{
    /// <param name="inputs">The values outside the sections, from the file, the environment and the flags.</param>
    public static HardwareConfiguration ReadHardware(
        IReadOnlyList<SettingsSection> sections, IReadOnlyDictionary<string, InputValue> inputs)
    {
        var aliases = SettingsTable.All
            .Where(setting =>
                setting.AliasFor is not null && inputs.GetValueOrDefault(setting.Key)?.TextOrNull is not null)
            .Select(setting =>
                (For: setting.AliasFor!, Value: inputs[setting.Key] with { Name = setting.AliasFor!.Key }))
            .ToList();
        if (sections.Count + aliases.Count == 0)
        {
            return HardwareConfiguration.Default;
        }

        var boards = GetSections(SettingsSection.Board, sections).Select(
            section => (Section: section, Board: CreateBoard(section)))
            .ToList();
        var channels = GetSections(SettingsSection.Channel, sections).Select(section => ChannelSettings.ReadChannel(
                section.WithValues(aliases.Where(entry => entry.For == new SettingAlias(section.Name, "field"))
                    .Select(entry => entry.Value)),
                [.. boards.Select(entry => entry.Board)]))
            .OfType<BoardChannel>().ToList();
        var hardware =
            new HardwareConfiguration([.. boards.Select(entry => WithKeys(entry.Board, entry.Section))], channels);
        return FindConflict(hardware) is { } conflict ? throw new ValidationException("settings-conflict", conflict)
            : hardware;

        Board WithKeys(Board board, SettingsSection section)
        {
            var boardChannels = channels.Where(channel => channel.Board == board.Name).ToList();
            var boardAliases = aliases.Where(
                entry => entry.For.Key != "field"
                    && boardChannels.Exists(boardChannel => boardChannel.Name == entry.For.Channel));
            return section.WithValues(boardAliases.Select(entry => entry.Value)).ReadKeys(keys =>
            {
                _ = keys["kind"];
                return board.WithChannels(boardChannels).WithSettings(keys);
            });
        }
    }

    // The default two come first, whether or not they have a section.
    private static IEnumerable<SettingsSection> GetSections(string type, IReadOnlyList<SettingsSection> sections) =>
        from name in sections.Where(entry => entry.Type == type).Select(entry => entry.Name)
            .Prepend(Channel.Flow).Prepend(Channel.Pressure).Distinct()
        select sections.FirstOrDefault(entry => entry.Type == type && entry.Name == name)
            ?? new SettingsSection(type, name, SettingsMessages.TheDefaults, []);

    private static Board CreateBoard(SettingsSection section)
    {
        var kinds = BoardKinds.CreateAll(section.Name);
        return section.Values.Find(value => value.Name == "kind")?.GetChoice(kinds, board => board.Kind)
            ?? HardwareConfiguration.Default.FindBoard(section.Name)
            ?? throw section.CreateMissingKeyError("kind", SettingsMessages.OneOf(kinds.Select(board => board.Kind)));
    }

    private static CatalogMessage? FindConflict(HardwareConfiguration hardware) =>
        hardware.Boards.Count > HardwareConfiguration.MaxBoards
            ? SettingsMessages.TooManyBoards(hardware.Boards.Count, HardwareConfiguration.MaxBoards)
        : hardware.Channels.Count > Channel.MaxCount
            ? SettingsMessages.TooManyChannels(hardware.Channels.Count, Channel.MaxCount)
        : FindDuplicates(hardware.Boards.Where(board => board.Port is not null), board =>
            Libc.GetCanonicalPath(board.Port!)) is var (a, b)
            ? SettingsMessages.SamePort(a.Name, b.Name, b.Port!)
        : FindDuplicates(hardware.Boards.Where(board => board.Port is null), board => board.Kind) is var (c, d)
            ? SettingsMessages.SameKind(c.Name, d.Name)
        : hardware.Boards.Select(board => FindDuplicates(board.Channels.Where(entry => entry.Field is null), _ => ""))
                .FirstOrDefault(pair => pair is not null) is var (e, f)
            ? SettingsMessages.SameField(e.Name, f.Name)
        : null;

    private static (T, T)? FindDuplicates<T>(IEnumerable<T> items, Func<T, string> key) =>
        items.GroupBy(key).FirstOrDefault(group => group.Count() > 1)?.ToList() is [var first, var second, ..]
            ? (first, second)
            : null;
}
