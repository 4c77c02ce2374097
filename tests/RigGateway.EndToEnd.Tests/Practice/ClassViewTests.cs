using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Practice;

public class ClassViewTests
{
    private const string Formula = "=1+1 <b>Ana</b>", Essay = "=SUM(A1) <img src=x> El aire se comprime.";

    [Fact]
    public async Task Two_students_in_Spanish_are_marked_right_through_a_change_of_device_a_kill_and_a_rewording()
    {
        await using var gateway = await TestGateway.StartDemoProcessAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await http.UploadTextAsync(SetSpanishLanguage(ClassApi.Exam));
        await using var instructor = await Tab.OpenUnlockedAsync(gateway, Screen.SpanishPhone, view: "practice");
        await ClickLinkAsync(instructor, "Clases");
        await instructor.Page.GetByRole(AriaRole.Switch).ClickAsync();
        await instructor.EnterTextAsync("Nombre de la clase", "Monday");
        await Expect(instructor.GetByText("las soluciones están ocultas")).ToBeVisibleAsync();

        string code;
        await using (var first = await JoinClassAsync(gateway, Formula))
        {
            code = await first.Page.Locator(".class-code").InnerTextAsync();
            await CheckScreenAsync(first, "class-joined");
            await ClickLinkAsync(first, "Empezar");
            await first.GetField("How much?").FillAsync("50");

            // The number counts as an attempt once a request without the draft flag has been answered.
            await first.Page.RunAndWaitForResponseAsync(
                () => first.GetField("How much?").PressAsync("Enter"),
                response => response.Request.PostData?.Contains("\"draft\":null") == true);
            await AssertSavedAsync(first);
            await first.EnterTextAsync("How much?", "73");
            await first.Page.GetByLabel("In systole").CheckAsync();
            await AssertSavedAsync(first);
            await Expect(first.GetByText("Correcto.")).ToHaveCountAsync(0);
        }

        // Ben answers while the gateway is down.
        await using var ben = await JoinClassAsync(gateway, "Ben");
        await ClickLinkAsync(ben, "Empezar");
        await gateway.KillAsync();
        await ben.EnterTextAsync("How much?", "74");
        await ben.Page.GetByLabel("In diastole").CheckAsync();
        await Expect(ben.GetByText("Aún sin guardar.")).ToBeVisibleAsync();
        await gateway.StartAsync();
        await AssertSavedAsync(ben);

        await using var ana = await Tab.OpenAsync($"{gateway.Url}#/practice", Screen.SpanishPhone);
        await Expect(ana.GetCard("Unirse a «Monday»")).ToBeVisibleAsync();
        await CheckScreenAsync(ana, "class-join");
        await ana.EnterTextAsync("Tu código", code);
        await ClickLinkAsync(ana, "Continuar");
        await ana.Page.GetByLabel("Stores").SelectOptionAsync("Chamber");
        await ana.Page.GetByLabel("Hinders").SelectOptionAsync("Tap");
        await ana.GetField("Say why.").FillAsync(Essay);
        await AssertSavedAsync(ana);
        await http.UploadTextAsync(SetSpanishLanguage(ClassApi.Translated));
        await instructor.GetButton("Mostrar el efecto en las notas").ClickAsync();
        await Expect(instructor.GetCard("El texto de esta clase").Locator("tbody td"))
            .ToHaveTextAsync([Formula, "6/10", "6/10", "0", "Ben", "2/10", "2/10", "0"]);
        await CheckScreenAsync(instructor, "class-text-change");
        await Expect(ana.Page.GetByLabel("Hinders")).ToHaveValueAsync("Tap");
        await instructor.GetButton("Cambiar el texto y las notas").ClickAsync();
        await Expect(ana.Page.GetByLabel("Frena")).ToHaveValueAsync("Llave");
        await ClickLinkAsync(ana, "Informe");
        await Expect(ana.GetByText("En systole")).ToBeVisibleAsync();
        await ana.GetButton("4").First.ClickAsync();
        await ana.GetField("¿Qué cambiarías?").FillAsync("More time.");
        await AssertSavedAsync(ana);
        await CheckScreenAsync(ana, "class-opinion");

        await Expect(instructor.GetByText("More time.")).ToBeVisibleAsync();
        await Expect(instructor.GetCard("Estudiantes").Locator("tbody td"))
            .ToHaveTextAsync([Formula, "2", "6/10", "1", "Ben", "1", "2/10", "0"]);
        await CheckScreenAsync(instructor, "class-overview");
        await ClickLinkAsync(instructor, Formula);
        await Expect(instructor.GetByText(Essay)).ToBeVisibleAsync();
        await instructor.EnterTextAsync("Puntos, sobre 4", "2,5");
        await Expect(instructor.GetByText("La nota es de 8,5 sobre 10 puntos.")).ToBeVisibleAsync();
        await CheckScreenAsync(instructor, "class-student");
        await ClickLinkAsync(instructor, "Volver a la clase");
        instructor.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await instructor.GetButton("Publicar las notas").ClickAsync();
        await Expect(ana.GetByText("La nota es de 8,5 sobre 10 puntos.")).ToBeVisibleAsync();
        await Expect(ben.GetByText("Incorrecto.")).ToBeVisibleAsync();
        await Expect(ben.GetField("How much?")).ToBeDisabledAsync();

        var (_, workbook) = await instructor.DownloadFileAsync(instructor.GetButton("Excel"));
        var sheets = ReadSheets(workbook);
        Assert.Equal([Formula, 8.5, 10.0, 85.0, 0.0, 2.0, 1.0, 3.0, 2.5], sheets["Notas"][1]);
        Assert.Equal(["Ben", 2.0, 10.0, 20.0, 0.0, 2.0, 0.0, 0.0, 0.0], sheets["Notas"][2]);
        Assert.Equal([Formula, "volume", 73.0, "correcta", 2.0, 2.0], sheets["Respuestas"][1]);
        Assert.Equal(Essay, sheets["Respuestas"][4][2]);
        Assert.Equal([4.0, null, null, "More time."], sheets["Opiniones"][1]);
        var (_, csv) = await instructor.DownloadFileAsync(instructor.GetButton("CSV para Moodle"));
        Assert.EndsWith($"'{Formula},8.5,10,85,0,2,1,3,2.5\nBen,2,10,20,0,2,0,0,0\n", Encoding.UTF8.GetString(csv));
    }

    [Fact]
    public async Task Work_that_the_release_left_in_a_browser_opens_in_Spanish_and_goes_into_a_class()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        var stored = await File.ReadAllTextAsync(Repository.GetPath("tests/Samples/version-1/local-storage.json"));
        await using var tab = await Tab.OpenAsync(
            $"{gateway.Url}#/practice?step=report", Screen.SpanishPhone, page => page.AddInitScriptAsync(
                $"const name = 'rig-gateway.practice.1'; localStorage[name] ??= {stored}[name]"));
        await Expect(tab.GetByText("Respuestas correctas: 3 de 3 comprobadas.")).ToBeVisibleAsync();
        await Expect(GetAnswer("La presión arterial sistólica")).ToBeVisibleAsync();
        await http.UploadTextAsync((await http.GetStringAsync("api/practice/text?locale=es"))
            .Replace("| La presión arterial sistólica", "| El pico").Replace("Una presión que sigue", "Sigue"));
        await Expect(GetAnswer("El pico")).ToBeVisibleAsync();
        await Expect(tab.GetByText("Respuestas correctas: 3 de 3 comprobadas.")).ToBeVisibleAsync();

        // The gateway marks by the English text.
        (await http.DeleteAsync("api/practice/text")).EnsureSuccessStatusCode();
        await Expect(GetAnswer("La presión arterial sistólica")).ToBeVisibleAsync();
        var id = (await http.PostApiAsync("classes", new { name = "Monday", marked = true })).GetString("id");
        await tab.ShowViewAsync("practice");
        await tab.EnterTextAsync("Tu nombre o identificador", "Grupo 3");
        await Expect(tab.GetByText("Este navegador también tiene trabajo")).ToBeVisibleAsync();
        await CheckScreenAsync(tab, "class-copy-offer");
        await tab.GetButton("Es mío: copiarlo a la clase").ClickAsync();
        await ClickLinkAsync(tab, "Continuar");
        await AssertSavedAsync(tab);
        var student = (await http.GetApiAsync($"classes/{id}"))["students"]![0]!;
        Assert.Equal(3, student["score"]!.GetNumber("points"));
        var report = (await http.GetApiAsync($"classes/{id}/students/{student["id"]}")).AssertSchema("studentReport");
        Assert.Equal("Normal run", report["work"]!["captures"]!["normal"]!.GetString("label"));

        // The browser's own copy is still there after leaving.
        tab.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await tab.GetButton("¿No eres tú?").ClickAsync();
        await tab.ShowViewAsync("practice?step=report");
        await Expect(GetAnswer("La presión arterial sistólica")).ToBeVisibleAsync();

        // With its capital, which tells the answer from the same words in a question.
        ILocator GetAnswer(string text) => tab.Page.GetByText(new Regex(text)).First;
    }

    [Fact]
    public async Task A_migrated_device_resolves_a_conflict_saves_a_number_in_focus_and_joins_the_next_class()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await http.UploadTextAsync(SetSpanishLanguage(ClassApi.Exam));
        var id = (await http.PostApiAsync("classes", new { name = "Monday" })).GetString("id");
        var seat = await http.PostApiAsync("class/join", new { name = "ana@uni.se" });
        await http.SubmitAnswerAsync(seat.GetString("code")!, "why", "From the laptop");
        var unsent = "{answers: {why: {value: 'From the phone', rows: {}, options: {}}}, captures: {}, opinion: null}";
        await using var ana = await Tab.OpenAsync(
            $"{gateway.Url}#/practice?step=2", Screen.SpanishPhone, page => page.AddInitScriptAsync(
                $"localStorage['rig-gateway.class.1'] = JSON.stringify({{seat: {seat}, unsent: {unsent}}})"));

        await Expect(ana.GetByText("Otro dispositivo guardó esto antes.")).ToBeVisibleAsync();
        await Expect(ana.GetField("Say why.")).ToHaveValueAsync("From the laptop");
        await Expect(ana.GetByText("como «ana@uni.se»")).ToBeVisibleAsync();
        await CheckScreenAsync(ana, "class-conflict");
        await using var instructor = await Tab.OpenUnlockedAsync(gateway, Screen.SpanishPhone);
        await instructor.ShowViewAsync($"practice?step=class&class={id}");
        await instructor.GetByText("Comprobar los nombres con Moodle").ClickAsync();
        await instructor.Page.Locator("textarea").FillAsync("ana@uni.es");
        await CheckScreenAsync(instructor, "class-roster");
        var (_, csv) = await instructor.DownloadFileAsync(instructor.GetButton("CSV para Moodle"));
        Assert.DoesNotContain("ana@", Encoding.UTF8.GetString(csv));
        await instructor.Page.GetByRole(AriaRole.Link, new() { Name = "ana@uni.se" }).First.ClickAsync();
        await instructor.EnterTextAsync("Nombre o identificador", "ana@uni.es");
        await Expect(instructor.GetCard("ana@uni.es")).ToBeVisibleAsync();

        // The instructor has the laptop's text on screen when the phone's replaces it.
        await ana.GetButton("Usar la de este dispositivo").ClickAsync();
        await AssertSavedAsync(ana);
        await instructor.EnterTextAsync("Puntos, sobre 4", "4");
        await Expect(instructor.GetByText("no se han dado puntos")).ToBeVisibleAsync();
        await Expect(instructor.GetByText("From the phone")).ToBeVisibleAsync();
        await CheckScreenAsync(instructor, "class-answer-changed");

        await ClickLinkAsync(ana, "Anterior");
        await ana.GetField("How much?").PressSequentiallyAsync("73", new() { Delay = 600 });
        await AssertSavedAsync(ana);
        await http.PatchApiAsync($"classes/{id}", new { state = "closed" });
        var overview = await http.GetApiAsync($"classes/{id}");
        Assert.Equal(2, overview["students"]![0]!["score"]!.GetNumber("points"));
        Assert.Equal(1, overview["questions"]![0]!.GetNumber("attempts"));

        await http.PostApiAsync("classes", new { name = "Tuesday", marked = true });
        await ana.Page.GetByRole(AriaRole.Link, new() { Name = "primera página" }).ClickAsync();
        await CheckScreenAsync(ana, "class-next");
        await ana.EnterTextAsync("Tu nombre o identificador", "ana@uni.es");
        await ana.GetButton("Ir a «Monday»").ClickAsync();
        await ana.ShowViewAsync("practice?step=1");
        await Expect(ana.GetByText("SECRET reason")).ToBeVisibleAsync();
    }

    /// <summary>The exam then takes the Spanish labels.</summary>
    private static string SetSpanishLanguage(string exam) => exam.Replace("version: 1", "version: 1\nlanguage: es");

    private static async Task<Tab> JoinClassAsync(TestGateway gateway, string name)
    {
        var tab = await Tab.OpenAsync($"{gateway.Url}#/practice", Screen.SpanishPhone);
        await tab.EnterTextAsync("Tu nombre o identificador", name);
        await Expect(tab.GetCard("Tu clase")).ToContainTextAsync(name);
        return tab;
    }

    private static Task ClickLinkAsync(Tab tab, string name) =>
        tab.Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();

    private static Task AssertSavedAsync(Tab tab) =>
        Expect(tab.GetByText("Tu trabajo está guardado en la pasarela.")).ToBeVisibleAsync();

    private static async Task CheckScreenAsync(Tab tab, string name)
    {
        await tab.SaveScreenshotAsync(name);
        await tab.AssertAccessibleAsync();
    }

    private static Dictionary<string, List<object?[]>> ReadSheets(byte[] workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(workbook));
        var sheets = new Dictionary<string, List<object?[]>>();
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        }
        while (reader.NextResult());
        return sheets;
    }
}
