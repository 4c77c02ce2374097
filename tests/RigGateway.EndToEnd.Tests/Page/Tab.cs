using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Page;

internal sealed record Screen(string Name, int Width, int Height, bool Touch = false, string Locale = "en-US")
{
    public static Screen Phone { get; } = new("phone", 360, 740, Touch: true);
    public static Screen SpanishPhone { get; } = Phone with { Locale = "es-ES" };

    public static Screen ShortPhone { get; } = new("short-phone", 360, 560, Touch: true);
    public static Screen Laptop { get; } = new("laptop", 1366, 768);
    public static Screen Projector { get; } = new("projector", 1920, 1080);
}

/// <summary>
/// The page in a browser profile of its own. Disposing of it fails the test if a script threw, or if the content
/// security policy blocked anything.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    // Calling axe directly avoids the extra page, and the report of every passed check, of its Playwright binding.
    private const string FindViolationsScript = """
        axe.run({ resultTypes: ['violations'] }).then(({ violations }) => violations
          .filter(rule => ['serious', 'critical'].includes(rule.impact))
          .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html} ${node.any[0]?.message ?? ''}`)))
        """;

    private static readonly string AxeScript = $"{new BundledAxeScriptProvider().GetScript()}\n;undefined";

    private readonly ConcurrentQueue<string> _errors = [];

    private Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            // Chromium also logs each refused request and lost socket, which tests cause on purpose.
            if (message.Type == "error" && !Regex.IsMatch(message.Text, "^(Failed to load resource|WebSocket )"))
            {
                _errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <param name="beforeLoad">Runs before the page is loaded, to listen to its traffic.</param>
    public static async Task<Tab> OpenAsync(string url, Screen? screen = null, Func<IPage, Task>? beforeLoad = null)
    {
        screen ??= Screen.Laptop;
        var context = await (await Chromium.GetSharedAsync()).NewContextAsync(new()
        {
            ViewportSize = new() { Width = screen.Width, Height = screen.Height },
            Locale = screen.Locale,
            HasTouch = screen.Touch,
            IsMobile = screen.Touch,
            IgnoreHTTPSErrors = true,

            // The live charts then draw four frames a second, which leaves the cores to the gateway.
            ReducedMotion = ReducedMotion.Reduce,
        });
        context.SetDefaultTimeout(Chromium.TimeoutMs);
        var tab = new Tab(await context.NewPageAsync());
        await (beforeLoad?.Invoke(tab.Page) ?? Task.CompletedTask);
        await tab.Page.GotoAsync(url);

        // The page's script starts after the load event, and a move to another view before that would lose the key.
        await Assertions.Expect(tab.Page).Not.ToHaveURLAsync(new Regex("#key="));
        return tab;
    }

    /// <summary>Opens <paramref name="view"/> of the <see cref="SharedGateway"/>, as a viewer.</summary>
    public static async Task<Tab> OpenSharedAsync(
        string view, Screen? screen = null, Func<IPage, Task>? beforeLoad = null) =>
        await OpenAsync($"{(await SharedGateway.GetAsync()).Url}#/{view}", screen, beforeLoad);

    /// <summary>Opens the instructor's link, and waits until the gateway has accepted its key.</summary>
    public static async Task<Tab> OpenUnlockedAsync(
        TestGateway gateway, Screen? screen = null, Func<IPage, Task>? beforeLoad = null, string? view = null)
    {
        var next = view is null ? "" : $"&next=/{view}";
        var tab = await OpenAsync($"{gateway.Url}#key={TestGateway.Key}{next}", screen, beforeLoad);
        await tab.Page.Locator(".stop").WaitForAsync();
        return tab;
    }

    /// <summary>Navigates without a reload, as in <c>ShowViewAsync("lab?model=wk3")</c>.</summary>
    public Task ShowViewAsync(string view) => Page.EvaluateAsync("view => { location.hash = `#/${view}`; }", view);

    public ILocator GetButton(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator GetField(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true });

    public ILocator GetSlider(string label) => Page.GetByRole(AriaRole.Slider, new() { Name = label, Exact = true });

    public ILocator GetCard(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    /// <summary>The value of a readout, without its unit.</summary>
    public ILocator GetReadout(string label) => Page.Locator($"[data-readout='{label}']");

    public ILocator GetByText(string part) => Page.GetByText(part);

    public async Task EnterTextAsync(string label, string text)
    {
        await GetField(label).FillAsync(text);
        await GetField(label).PressAsync("Enter");
    }

    /// <summary>Types invalid <paramref name="text"/>, and asserts that the button reveals its field.</summary>
    public async Task AssertInputBlocksButtonAsync(string label, string text, ILocator button, string reason)
    {
        await GetField(label).FillAsync(text);
        await GetField(label).BlurAsync();
        await button.ClickAsync();
        await Assertions.Expect(GetField(label)).ToBeFocusedAsync();
        await Assertions.Expect(GetField(label)).ToBeInViewportAsync();
        await Assertions.Expect(GetField(label)).ToHaveValueAsync(text);
        await Assertions.Expect(GetField(label)).ToHaveAccessibleDescriptionAsync(new Regex(Regex.Escape(reason)));
    }

    /// <summary>Clicks, and returns the name and content of the file that the page saves.</summary>
    public async Task<(string Name, byte[] Content)> DownloadFileAsync(ILocator button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => button.ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    /// <summary>Fails on a serious or critical axe-core violation, or if the page scrolls horizontally.</summary>
    public async Task AssertAccessibleAsync()
    {
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync(AxeScript);
        }

        var violations = await Page.EvaluateAsync<string[]>(FindViolationsScript);
        Assert.True(violations.Length == 0, string.Join('\n', violations));
        Assert.InRange(
            await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, Page.ViewportSize!.Width);
    }

    /// <summary>If RIG_SCREENSHOTS names a directory, saves a screenshot there.</summary>
    public async Task SaveScreenshotAsync(string name, bool fullPage = false)
    {
        if (Environment.GetEnvironmentVariable("RIG_SCREENSHOTS") is { } directory)
        {
            await Page.ScreenshotAsync(new() { Path = Path.Combine(directory, $"{name}.png"), FullPage = fullPage });
        }
    }

    /// <summary>
    /// If RIG_SCREENSHOTS names a directory, saves the whole page there at each size, light and dark.
    /// </summary>
    public async Task SaveScreenshotsAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("RIG_SCREENSHOTS") is not { } directory)
        {
            return;
        }

        var size = Page.ViewportSize!;
        foreach (var screen in new[] { Screen.Phone, Screen.Laptop, Screen.Projector })
        {
            await Page.SetViewportSizeAsync(screen.Width, screen.Height);
            foreach (var theme in new[] { ColorScheme.Dark, ColorScheme.Light })
            {
                await Page.EmulateMediaAsync(new() { ColorScheme = theme });
                await Page.EvaluateAsync(
                    "scrollTo(0, 0); new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)))");
                var file = $"{name}-{screen.Name}-{theme}.png".ToLowerInvariant();
                await Page.ScreenshotAsync(new() { Path = Path.Combine(directory, file), FullPage = true });
            }
        }

        await Page.SetViewportSizeAsync(size.Width, size.Height);
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.DisposeAsync();
        Assert.True(_errors.IsEmpty, string.Join('\n', _errors));
    }
}
