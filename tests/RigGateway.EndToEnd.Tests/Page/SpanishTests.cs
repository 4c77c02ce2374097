using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class SpanishTests
{
    /// <summary>Lists each text that is English or has a decimal point, and each that its box cuts off.</summary>
    private const string FindProblemsScript = """
        english => {
          const looksEnglish = /\b(the|and|of|is|are|with|from|not|for|bpm|beats?)\b|(?<![\w.])\d+\.\d+(?![\w.])/i;
          const found = [];
          for (const element of document.querySelectorAll('#app *:not(pre, code, textarea, .share-address)')) {
            const own = [...element.childNodes].filter(node => node.nodeType === 3).map(node => node.data.trim());
            const attributes = ['aria-label', 'aria-valuetext', 'title', 'placeholder', 'label']
              .map(name => element.getAttribute(name) ?? '');
            found.push(...[...own, ...attributes].filter(text => english.includes(text) || looksEnglish.test(text)));
            if (!own.join('') || !element.checkVisibility() || element.closest('svg, .table, .visually-hidden')) {
              continue;
            }
            const edge = element.closest('.card')?.getBoundingClientRect().right ?? innerWidth;
            if (element.scrollWidth > element.clientWidth + 1 || element.getBoundingClientRect().right > edge + 1) {
              found.push(`cut off: ${element.textContent}`);
            }
          }
          return document.documentElement.scrollWidth > 360 ? [...found, 'the page scrolls sideways'] : found;
        }
        """;

    [Fact]
    public async Task Every_view_is_in_Spanish_and_fits_a_phone()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await script.ExecuteCommandAsync(
            "protocol", new { text = "version 1\nrecord\nsweep bpm=90;110 duty=0.4 seconds=4\nrecord-stop" });
        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.SpanishPhone);
        var english = ReadTemplates("en").Except(ReadTemplates("es")).Where(text => text.Any(char.IsLetter)).ToArray();
        List<string> problems = [];

        async Task InspectViewAsync(string view, string expectedText, Func<Task>? prepare = null)
        {
            await tab.ShowViewAsync(view);
            await (prepare?.Invoke() ?? Task.CompletedTask);
            await Expect(tab.GetByText(expectedText).Filter(new() { Visible = true }).First).ToBeVisibleAsync();
            await tab.Page.EvaluateAsync("document.querySelectorAll('details').forEach(it => { it.open = true; })");
            var found = await tab.Page.EvaluateAsync<string[]>(FindProblemsScript, english);
            problems.AddRange(found.Select(problem => $"{view}: {problem}"));
            await tab.SaveScreenshotAsync($"es-{Regex.Replace(view, @"\W", "-")}", fullPage: true);
        }

        await InspectViewAsync("lab", "El latido estacionario");
        await InspectViewAsync("lab?view=decay&model=wk2,wk4p&units=si", "Caída diastólica");
        await InspectViewAsync("patient?bleed=520", "Cavidades y vasos pulmonares");
        await script.WaitForStateAsync("protocol", "finished");
        await script.ExecuteCommandAsync("pace", new { preset = "rest" });
        await InspectViewAsync("control", "Calibración de la presión");
        await InspectViewAsync("live", "Windkessel de dos elementos");
        await InspectViewAsync("cuff?source=test-wave", "Señal del manguito", () =>
            tab.Page.Locator(".cuff-arc.read").WaitForAsync());
        await InspectViewAsync("practice", "Las arterias como un Windkessel");
        await InspectViewAsync("practice?step=report", "Imprimir el informe");
        await InspectViewAsync("rigs", "Esta maqueta");
        await InspectViewAsync("share", "Míralo en tu propia pantalla");
        await InspectViewAsync("system", "La carpeta de la clave");
        await InspectViewAsync("protocols?id=arrhythmias", "Bigeminismo: uno de cada dos");
        await InspectViewAsync("protocols?part=reflex", "Barorreflejo");
        await InspectViewAsync("recordings", "Tabla de pasos");
        await InspectViewAsync("analysis?mode=compare", "Asigna sus registros");
        await InspectViewAsync("analysis", "Latido a latido", () => tab.GetButton("Últimos 30 s").ClickAsync());

        Assert.True(problems.Count == 0, string.Join('\n', problems.Distinct()));
    }

    [Fact]
    public async Task Numbers_errors_prompts_and_files_follow_the_language_and_the_switch_is_remembered()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.SpanishPhone);
        await Expect(tab.Page.Locator("html")).ToHaveAttributeAsync("lang", "es");

        await tab.EnterTextAsync("Fracción sistólica", "0,355");
        await script.WaitForMessageAsync("pacing", pacing => pacing.GetNumber("duty") == 0.355);
        await Expect(tab.GetField("Fracción sistólica")).ToHaveValueAsync("0,355");
        await tab.EnterTextAsync("Frecuencia", "1.000");
        await Expect(tab.GetByText("1.000 puede leerse de dos maneras. Escribe 1000 o 1,000.")).ToBeVisibleAsync();

        await tab.ShowViewAsync("live");
        await script.ExecuteCommandAsync("protocol", new { name = "rest-to-exercise" });
        await Expect(tab.Page.Locator(".prompt")).ToHaveTextAsync("En reposo. Anota las presiones y el gasto.");
        await Expect(tab.GetReadout("Frecuencia")).ToHaveTextAsync(new Regex(@"\d"));
        foreach (var paused in new[] { false, true })
        {
            await (paused ? tab.GetButton("Pausa").ClickAsync() : Task.CompletedTask);
            var csv = Encoding.UTF8.GetString((await tab.DownloadFileAsync(tab.GetButton("CSV"))).Content);
            Assert.StartsWith("\uFEFFtime_s;pressure_mmHg;", csv, StringComparison.Ordinal);
            Assert.Matches(@"\n\d+,\d+;\d+", csv);
            Assert.DoesNotContain('.', csv);
        }

        await tab.ShowViewAsync("protocols");
        await tab.GetButton("Escribir").ClickAsync();
        await tab.GetField("Pasos").FillAsync("version 1\nhold bpm=60 duty=0.4");
        await Expect(tab.GetByText("Línea 2: «hold» necesita su duración: seconds= o beats=.")).ToBeVisibleAsync();

        await tab.GetButton("Más").ClickAsync();
        await tab.SaveScreenshotAsync("es-menu");
        await tab.GetButton("English").ClickAsync();
        await Expect(tab.GetButton("Stop")).ToBeVisibleAsync();
        await tab.Page.GotoAsync($"{gateway.Url}");
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync("Live");
        await Expect(tab.Page.Locator("html")).ToHaveAttributeAsync("lang", "en");
    }

    [Fact]
    public async Task Every_setting_s_description_has_its_translation()
    {
        var gateway = await SharedGateway.GetAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);

        var (english, spanish) = (await GetDescriptionsAsync("en"), await GetDescriptionsAsync("es"));

        Assert.NotEmpty(english);
        Assert.Empty(english.Intersect(spanish));

        async Task<string?[]> GetDescriptionsAsync(string locale) =>
        [
            .. JsonNode.Parse(await http.GetStringAsync($"api/settings?locale={locale}"))!["settings"]!.AsArray()
                .Select(setting => setting!.GetString("description")),
        ];
    }

    [Fact]
    public async Task Every_CSV_route_takes_a_locale()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await script.ExecuteCommandAsync("record", new { name = "One", seconds = 1 });
        var recording = (await script.WaitForMessageAsync("recording", it => it.GetString("recording") is not null))
            .GetString("recording");
        await script.WaitForMessageAsync("recording", it => !(bool)it["active"]!);
        var id = (await Practice.ClassApi.PostApiAsync(http, "classes", new { name = "Monday" })).GetString("id");

        foreach (var route in (string[])
            [$"recordings/{recording}/csv", $"recordings/{recording}/steps/csv", $"classes/{id}/marks.csv"])
        {
            var plain = await http.GetStringAsync($"api/{route}?locale=en");
            Assert.Equal(
                $"\uFEFF{plain.Replace(',', ';').Replace('.', ',')}",
                Encoding.UTF8.GetString(await http.GetByteArrayAsync($"api/{route}?locale=es-ES")));
        }

        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync("api/recent/csv?locale=español")).StatusCode);
    }

    private static IEnumerable<string> ReadTemplates(string language) =>
        Directory.EnumerateFiles(Repository.GetPath($"src/Catalog/{language}"), "*.json", SearchOption.AllDirectories)
            .SelectMany(file => JsonNode.Parse(File.ReadAllText(file))!.AsObject()).Select(entry => $"{entry.Value}");
}
