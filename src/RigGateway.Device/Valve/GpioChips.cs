using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;
using RigGateway.Device.Linux;

#pragma warning disable SDGPIO0001 // LibGpiodV2Driver is marked experimental, and is the only driver for Debian 13.

namespace RigGateway.Device.Valve;

/// <summary>
/// Finds the GPIO chip and the library for it. <c>new GpioController()</c> is unsuitable: it throws on some Pi 5
/// boards, and on a Pi 3 or 4 it writes registers without claiming the line.
/// </summary>
internal static class GpioChips
{
    private static readonly string[] HeaderLabels = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    /// <param name="chipName">A chip's label or number; null for the Raspberry Pi's header.</param>
    /// <exception cref="IOException">There is no such chip, no libgpiod, or no permission.</exception>
    public static GpioController OpenController(string? chipName) => RunLibraryCall(() =>
    {
        var (library, number, _) = FindChip(chipName);
        return new GpioController(library == 1 ? new LibGpiodDriver(number) : new LibGpiodV2Driver(number));
    });

    /// <summary>What <see cref="OpenController"/> would use. It claims no line.</summary>
    public static (int LibraryVersion, int Number, string Label) FindChip(string? chipName) => RunLibraryCall(() =>
    {
        var library = GetLibraryVersion(name => NativeLibrary.TryLoad(name, out _));
        var (number, label) = FindChipInDirectory("/dev", chipName);
        return (library, number, label);
    });

    /// <summary>Queries the kernel, because libgpiod 1 crashes while it lists chips if one cannot be opened.</summary>
    public static (int Number, string Label) FindChipInDirectory(string directory, string? chipName)
    {
        const string Prefix = "gpiochip";
        List<(int Number, string Label)> chips = [];
        List<Message> errors = [];
        foreach (var path in Directory.GetFileSystemEntries(directory, $"{Prefix}*").Order())
        {
            using var device = Libc.OpenFile(path, Libc.ReadWrite);
            if (device is null || Libc.GetGpioLabel(device) is not { } label)
            {
                errors.Add(LineMessages.ChipCannotOpen(path, Marshal.GetLastPInvokeErrorMessage()));
            }
            else if (int.TryParse(Path.GetFileName(path)[Prefix.Length..], out var found))
            {
                chips.Add((found, label));
            }
        }

        var number = SelectChip(chips, chipName, errors.FirstOrDefault());
        return chips.First(chip => chip.Number == number);
    }

    /// <summary>
    /// The major version of libgpiod to use. Version 1 is the file <c>.so.2</c>, and version 2 is <c>.so.3</c>.
    /// </summary>
    public static int GetLibraryVersion(Func<string, bool> isInstalled) =>
        isInstalled("libgpiod.so.2") ? 1
        : isInstalled("libgpiod.so.3") ? 2
        : throw new LocalizedIOException(LineMessages.NoLibgpiod);

    /// <summary>
    /// Chooses by label, since the header's number has been 0, 4 and above 10, and a chip can be listed twice.
    /// </summary>
    /// <param name="openError">Why some chip is not in the list.</param>
    public static int SelectChip(
        IReadOnlyList<(int Number, string Label)> chips, string? chipName, Message? openError = null)
    {
        var matches = chipName is null
            ? HeaderLabels.SelectMany(label => chips.Where(chip => chip.Label == label).Order())
            : chips.Where(chip => chip.Label == chipName || $"{chip.Number}" == chipName).Order();
        var found = chips.Count == 0 || openError is not null
            ? LineMessages.CheckGroup(openError ?? LineMessages.NoChipOpens)
            : LineMessages.ChooseChip(chips.Select(chip => chip.Label).Distinct());
        return matches.Select(chip => (int?)chip.Number).FirstOrDefault()
            ?? throw new LocalizedIOException(
                LineMessages.NoChip(chipName is null ? LineMessages.OfAPi : Message.Concat($"'{chipName}'"), found));
    }

    private static T RunLibraryCall<T>(Func<T> useLibrary)
    {
        try
        {
            return useLibrary();
        }
        catch (Exception error) when (error is not IOException)
        {
            throw new LocalizedIOException(LineMessages.LibraryFailed(error.Message), error);
        }
    }
}
