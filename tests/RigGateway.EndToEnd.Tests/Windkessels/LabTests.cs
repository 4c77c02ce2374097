using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Windkessels;

/// <summary>The Model lab and its route. The expected pressures are from Fourier series.</summary>
public sealed class LabTests
{
    [Fact]
    public async Task A_slider_gives_a_reference_value_and_the_link_reproduces_it()
    {
        await using var tab = await Tab.OpenSharedAsync("lab", Screen.Phone);
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("129.69");
        await tab.SaveScreenshotsAsync("lab");

        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "wk4p" }).ClickAsync();
        await tab.GetSlider("Compliance C").FillAsync("0.5");

        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("155.00");
        await Expect(tab.GetReadout("Diastolic")).ToHaveTextAsync("53.42");
        await Expect(tab.GetByText("3.75×10⁻⁹ m³/Pa")).ToBeVisibleAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "Pressure:" })).ToBeInViewportAsync();
        await Expect(tab.Page).ToHaveURLAsync($"{(await SharedGateway.GetAsync()).Url}#/lab?model=wk4p&c=0.5");
        await tab.AssertAccessibleAsync();
        await tab.Page.ReloadAsync();
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("155.00");

        await tab.GetButton("Reset").ClickAsync();
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("124.46");
    }

    [Fact]
    public async Task A_slider_s_last_position_is_requested_again_if_the_gateway_was_too_busy()
    {
        await using var tab = await Tab.OpenSharedAsync("lab?model=wk4p", Screen.Phone);
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("124.46");
        await tab.Page.RouteAsync(
            "**/api/lab?*", route => route.FulfillAsync(new() { Status = 429 }), new() { Times = 1 });

        await tab.GetSlider("Compliance C").FillAsync("0.5");

        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("155.00");
    }

    [Fact]
    public async Task The_fields_take_the_chosen_system_of_units()
    {
        await using var tab = await Tab.OpenSharedAsync("lab", Screen.ShortPhone);

        // 1600 dyn·s/cm⁵ is 1.2001 mmHg·s/mL, and the flow is 100 mL/s.
        await tab.GetButton("CGS").ClickAsync();
        await Expect(tab.GetByText("dyn·s/cm⁵").First).ToBeVisibleAsync();
        await tab.EnterTextAsync("Resistance R", "1600");
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync("120.01");

        await tab.GetButton("SI").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Textbox, new() { Name = "Resistance R" }))
            .ToHaveValueAsync("1.6e8");
        await tab.EnterTextAsync("Cardiac output", "4e-5");
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync("48.00");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("lab-si");
    }

    [Fact]
    public async Task Linked_values_may_be_typed_beyond_their_sliders_and_every_view_overlays_the_models()
    {
        await using var tab = await Tab.OpenSharedAsync("lab", Screen.Laptop);

        await tab.EnterTextAsync("Rate", "180");
        await tab.EnterTextAsync("Systole", "0,1");
        await tab.EnterTextAsync("Cardiac output", "3,8160");

        await Expect(tab.GetField("Peak flow")).ToHaveValueAsync("424");
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("71.79");

        await tab.ShowViewAsync("lab?p0=20&cycles=6");
        await tab.Page.GetByRole(AriaRole.Switch, new() { Name = "Overlay models" }).ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "wk3" })).ToContainTextAsync("141.81");
        await tab.AssertAccessibleAsync();
        foreach (var (view, chart) in new[]
        {
            ("Loop", "Pressure against inflow"), ("Settling", "Pressure from 20 mmHg"), ("Bode", "Input impedance"),
            ("Decay", "Diastolic decay"), ("Linear Z", "Input impedance"),
        })
        {
            await tab.GetButton(view).ClickAsync();
            await Expect(tab.Page.Locator(".lab-main figcaption")).ToContainTextAsync(chart);
            await Expect(tab.Page.Locator(".lab-main .legend")).ToContainTextAsync("wk4p");
            await tab.SaveScreenshotsAsync($"lab-{view}");
        }
    }

    [Fact]
    public async Task Any_link_draws_something()
    {
        await using var tab = await Tab.OpenSharedAsync("lab", Screen.Phone);

        foreach (var (link, tau) in new[]
            {
                ("view=decay&r=1e99&c=1e99&bpm=0&duty=7", "1.000×10⁸"), ("view=decay&peak_flow=0&r=2&model=x", "2.000"),
                ("view=bode&r=0&c=0&zc=0&l=1000&model=wk4s", "1.000×10⁻⁸"),
                ("view=settling&cycles=1e9&c=3&p0=NaN", "3.000"),
                ("view=<b>&rig=1,2,x&c=0.5&model=wk3", "0.5000"),
            })
        {
            await tab.ShowViewAsync($"lab?{link}");
            await Expect(tab.GetReadout("τ = RC")).ToHaveTextAsync(tau);
        }
    }

    [Fact]
    public async Task One_tap_loads_the_rigs_values_and_its_beat()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}");
        await instructor.WaitForMessageAsync("beat", beat => beat.GetNumber("diastolic_mmhg") > 78);

        // The twin is fitted apart from the beats, and the page receives both later than this client does.
        instructor.SkipReceived();
        await instructor.WaitForMessageAsync("twin", twin => twin["r"] is not null && twin["c"] is not null);
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync(new Regex("^10[2-9]$"));

        await tab.ShowViewAsync("lab?model=wk4s");
        await tab.GetButton("Load the rig").ClickAsync();

        await Expect(tab.GetByText("Rig, simulated")).ToBeVisibleAsync();
        Assert.Equal(1.24, double.Parse(await tab.GetField("Resistance R").InputValueAsync()), 0.06);
        Assert.Equal(1.15, double.Parse(await tab.GetField("Compliance C").InputValueAsync()), 0.11);
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync(new Regex(@"^10[2-9]\."));
        await tab.SaveScreenshotsAsync("lab-rig");
    }

    [Fact]
    public async Task The_curves_pass_through_the_reference_values()
    {
        using var http = (await SharedGateway.GetAsync()).CreateHttpClient();

        var decay = await GetCurvesAsync("model=wk3,wk2&curves=decay&floor=70");
        var bode = await GetCurvesAsync("model=wk4s&curves=bode");

        Assert.Equal(70 + 141.81, decay["models"]![0]!.GetNumbers("pressure").Max(), 0.05);
        Assert.Equal(70 + 73.74, decay["models"]![1]!.GetNumbers("pressure").Min(), 0.05);
        Assert.Equal(
            Math.Exp(-3), (decay.GetNumbers("decay_mmhg").Last() - 70) / (decay.GetNumbers("decay_mmhg").First() - 70),
            1e-4);
        Assert.Equal(
            double.Hypot(0.05, Math.Tau * 100 * 0.005 - 1 / (Math.Tau * 100)),
            bode["models"]![0]!.GetNumbers("modulus").Last(), 1e-3);

        async Task<JsonNode> GetCurvesAsync(string query) =>
            JsonNode.Parse(await http.GetStringAsync($"api/lab?{query}"))!;
    }

    [Theory]
    [InlineData("cycles=51", "cycles is '51'; it must be a whole number from 1 to 50.")]
    [InlineData("r=Infinity", "r is 'Infinity'")]
    [InlineData("c=1&c=2", "c is given twice")]
    [InlineData("model=wk2,", "there is no model ''")]
    [InlineData("curves=all", "one of beat, decay, bode, linear")]
    [InlineData("rate=60", "unknown field 'rate'")]
    public async Task An_invalid_query_is_rejected_with_its_cause(string query, string expected)
    {
        using var http = (await SharedGateway.GetAsync()).CreateHttpClient();

        using var response = await http.GetAsync($"api/lab?{query}");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(expected, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]!);
    }
}
