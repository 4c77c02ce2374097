using System.Text;
using Spectre.Console;

namespace RigGateway.Host.CommandLine;

/// <summary>Results go to standard output; messages and progress go to standard error.</summary>
internal static class Terminal
{
    public static MessageFormatter Formatter { get; } = MessageFormatter.Create(null, FieldStyle.Flag);

    public static int Width =>
        Console.IsOutputRedirected || Console.WindowWidth < 1 ? int.MaxValue : Console.WindowWidth;

    /// <summary>Whether standard error supports escape sequences. The getter enables them on Windows.</summary>
    public static bool CanRedraw =>
        !Console.IsErrorRedirected && (!OperatingSystem.IsWindows() || CreateErrorConsole().Profile.Capabilities.Ansi);

    /// <summary>
    /// Windows would write in a code page that lacks most symbols. This gives its console UTF-16, which leaves the
    /// shell's code page alone, and gives files and pipes UTF-8, as on every other system.
    /// </summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
        }
    }

    public static string FormatBold(string text) =>
        text == "" || Console.IsOutputRedirected || !AnsiConsole.Profile.Capabilities.Ansi ? text : $"\e[1m{text}\e[0m";

    public static void PrintJson(JsonCodec codec, object document, MessageFormatter? formatter = null) =>
        Console.WriteLine(codec.Serialize(document, formatter ?? Formatter, indented: true));

    public static void PrintNote(Message message, MessageFormatter? formatter = null) =>
        Console.Error.WriteLine((formatter ?? Formatter).Format(message));

    public static void PrintWarning(Message message) => PrintNote(UsageMessages.Warning(message));

    public static void PrintWarning(IEnumerable<Message> messages, MessageFormatter? formatter = null) =>
        messages.ToList().ForEach(message => PrintNote(UsageMessages.Warning(message), formatter));

    public static T RunWithProgress<T>(string title, Func<Action<double>, T> operation) =>
        Console.IsErrorRedirected ? operation(_ => { })
        : CreateErrorConsole().Progress().AutoClear(true)
            .Start(context =>
            {
                var bar = context.AddTask(Markup.Escape(title), maxValue: 1);
                return operation(fraction => bar.Value = fraction);
            });

    private static IAnsiConsole CreateErrorConsole() =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
}
