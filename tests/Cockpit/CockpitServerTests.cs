using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Readback.Cockpit;

namespace Readback.Tests;

[Collection(nameof(InRealTime))]
public sealed class CockpitServerTests : IDisposable
{
    /// <summary>The file that Chromium plays as its microphone, from the start each time that it is opened.</summary>
    private const string Microphone = "pilot.wav";

    private static readonly float Patience = (float)Eventually.Limit.TotalMilliseconds;

    private readonly Scratch scratch = new();
    private readonly LogBook log = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_recording_flies_the_aircraft_and_the_server_stays_up_after_it()
    {
        float[] endsAtLastWord = [.. Spoken("heading two seven zero", "nice weather today"), .. SyntheticPilot.Say("gear down")];
        using var tool = new RunningTool(
            null,
            "cockpit",
            "--port",
            "0",
            "--input",
            scratch.Wav("a.wav", endsAtLastWord));
        await tool.UntilItSaysAsync("listening");
        using var client = new HttpClient
        {
            BaseAddress = new Uri(Regex.Match(string.Concat(tool.Errors), @"http://127\.0\.0\.1:\d+/").Value),
        };
        JsonElement state;
        using var limit = new CancellationTokenSource(Eventually.Limit);
        while ((state = await client.GetFromJsonAsync<JsonElement>("state", limit.Token)).GetProperty("microphone")
            .GetString() == "file" || state.GetProperty("gear").GetString() == "up")
            await Task.Delay(100);

        Assert.Equal(
            [270, 5000, 200, 0], ((string[])["selectedHeading", "selectedAltitude", "selectedSpeed", "flaps"]).Select(
                name => state.GetProperty(name).GetInt32()));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(0, await tool.StopAsync());
    }

    [Fact]
    public async Task A_foreign_host_or_origin_and_bad_settings_are_refused()
    {
        await using var server = await CockpitServer.StartAsync(
            new CockpitOptions { InputFile = scratch.Wav("a.wav", Silence(0.1)) });
        using var client = new HttpClient { BaseAddress = server.Address };
        async Task<HttpStatusCode> GetAsync(string header, string value) =>
            (await client.SendAsync(
                new HttpRequestMessage(HttpMethod.Get, "state") { Headers = { { header, value } } })).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await GetAsync("Host", $"localhost:{server.Address.Port}"));
        Assert.Equal(HttpStatusCode.Forbidden, await GetAsync("Host", $"other.example:{server.Address.Port}"));
        Assert.Equal(HttpStatusCode.Forbidden, await GetAsync("Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await GetAsync("Origin", "null"));
        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsJsonAsync("settings", new { noise = 7 })).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsJsonAsync("settings", new { callSign = "<b>" })).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsJsonAsync("speak", new { text = "" })).StatusCode);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(400, true)]
    public void A_stall_whose_backlog_trickles_in_is_no_dropout_but_lost_audio_is(int lostMilliseconds, bool isDropout)
    {
        // Blocks of 20 ms. None comes from 200 to 700 ms, and the backlog then comes at five times the pace.
        var (backlog, detector, arrival, dropout) = (new BacklogBuffer(), new DropoutDetector(), 0, TimeSpan.Zero);
        foreach (var made in Enumerable.Range(0, 150).Select(i => 20 * i).Where(at => at < 200 || at >= 200 + lostMilliseconds))
        {
            arrival = Math.Max(arrival + 4, made is >= 200 and < 700 ? 700 : made);
            var now = TimeSpan.FromMilliseconds(arrival);
            if (backlog.Add(Silence(0.02), Timing.SampleRate, now).Length is > 0 and var released)
                dropout += detector.Observe(now, Timing.Duration(released));
        }

        Assert.Equal(isDropout, dropout > TimeSpan.Zero);
    }

    [Fact]
    public async Task The_page_fits_a_phone_works_from_the_keyboard_and_says_why_it_did_not_obey()
    {
        Needs.Program("chromium");
        await using var server = await CockpitServer.StartAsync(
            new CockpitOptions { InputFile = scratch.Wav("a.wav", Silence(0.1)) });
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await LaunchAsync(playwright);
        var page = await browser.NewPageAsync(
            new() { ViewportSize = new() { Width = 360, Height = 740 }, IsMobile = true, HasTouch = true });
        await page.GotoAsync(server.Address.ToString());
        await Assertions.Expect(page.Locator("#callSign")).ToHaveValueAsync("Readback 123", new() { Timeout = Patience });

        await page.Keyboard.PressAsync("/");
        await page.Keyboard.TypeAsync("american 456, climb and maintain 8,000\n");
        await Assertions.Expect(page.Locator("#transcript .ignored .reason"))
            .ToHaveTextAsync("Not obeyed: it was for American 456", new() { Timeout = Patience });
        await page.GetByRole(AriaRole.Button, new() { Name = "turn right twenty degrees" }).TapAsync();
        await Assertions.Expect(page.Locator("#selectedHeading")).ToHaveTextAsync("110", new() { Timeout = Patience });
        Assert.Equal((5000, false), (server.Deck.Aircraft.Controls.Altitude, server.Deck.Loop.IsMuted));

        await page.Locator("#callSign").FillAsync("n123ab");
        await page.Keyboard.PressAsync("Escape");
        await page.Keyboard.PressAsync("m");
        await Eventually.HoldsAsync(() => server.Deck.Loop.IsMuted && server.Deck.CallSign.Id == "N123AB");
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(await page.EvaluateAsync<string[]>(
            "[...document.querySelectorAll('button, input, select')]"
            + ".filter(one => one.offsetHeight < 44 || one.tabIndex < 0).map(one => one.outerHTML)"));
    }

    [Fact]
    public async Task A_circuit_is_flown_to_a_landing_through_the_browsers_microphone()
    {
        Needs.Program("chromium");
        string[] circuit =
        [
            "turn left heading three six zero",
            "turn left heading two seven zero",
            "descend and maintain two thousand five hundred",
            "speed one five zero",
            "landing lights on", "gear down", "flaps two", "cleared approach",
        ];
        await using var server = await CockpitServer.StartAsync(new CockpitOptions { TimeScale = 8, Logger = log });
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await LaunchAsync(
            playwright,
            "--use-fake-ui-for-media-stream",
            "--use-fake-device-for-media-stream",
            $"--use-file-for-fake-audio-capture={scratch[Microphone]}%noloop");
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 820, Height = 1180 } });
        var troubles = new List<string>();
        page.PageError += (_, error) => troubles.Add(error);
        page.Request += (_, request) =>
            troubles.AddRange(request.Url.StartsWith(server.Address.ToString(), StringComparison.Ordinal) ? [] : [request.Url]);

        // The pilot starts to speak soon after the microphone opens, however long a busy machine takes to get the rest ready.
        await page.RouteAsync("**/socket.js", async route =>
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            await route.ContinueAsync();
        });

        await page.GotoAsync(server.Address.ToString());
        await Assertions.Expect(page.Locator("#selectedHeading")).ToHaveTextAsync("090", new() { Timeout = Patience });
        await DictateAsync(page, server.Deck, circuit);
        await Assertions.Expect(page.Locator("#transcript .pilot")).ToContainTextAsync(circuit, new() { Timeout = Patience });
        await Assertions.Expect(page.Locator("#phase")).ToHaveTextAsync("landed", new() { Timeout = 150_000 });

        Assert.Equal(
            ["150", "270", "2500", "down", "2"],
            await page.Locator("#selectedSpeed, #selectedHeading, #selectedAltitude, #gear, #flaps").AllTextContentsAsync());
        Assert.Contains("Land", await page.Locator("#lights .on").AllTextContentsAsync());
        Assert.True(
            await page.EvaluateAsync<bool>(
                "attitude.getContext('2d').getImageData(attitude.width / 3, attitude.height / 4, 1, 1).data[2] > 120"),
            "The sky is not drawn.");
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            "The page is wider than a tablet.");
        Assert.Empty(troubles);
    }

    private static Task<IBrowser> LaunchAsync(IPlaywright playwright, params string[] arguments) =>
        playwright.Chromium.LaunchAsync(
        new() { ExecutablePath = Subprocess.Find("chromium"), Args = ["--disable-background-networking", .. arguments] });

    /// <summary>
    /// A starved browser loses audio, and the loop rightly ignores the speech around the gap. Then, and for no other reason, the
    /// pilot goes back to the first order that was not taken.
    /// </summary>
    private async Task DictateAsync(IPage page, FlightDeck deck, string[] orders)
    {
        const int MaxTakes = 5;
        var button = page.Locator("#browserAudio");
        for (var take = 0; take < MaxTakes; take++)
        {
            scratch.Wav(Microphone, [.. Silence(1), .. orders[Taken()..].SelectMany(one => Spoken(one).Concat(Silence(0.5)))]);
            await PressAsync(toBe: "true");
            var gaps = Gaps();
            foreach (var count in Enumerable.Range(1, orders.Length))
                await Eventually.HoldsAsync(() => Taken() >= count || Gaps() > gaps);
            if (Taken() == orders.Length)
                return;
            await PressAsync(toBe: "false");
        }

        Assert.Fail($"Audio was lost in every take: {string.Join('\n', log.Lines)}");

        int Gaps() => log.Lines.Count(line => Regex.IsMatch(line, "gave nothing|was dropped"));

        int Taken() => deck.Transcript.Lines.Aggregate(
            0, (count, line) => line.Who == "pilot" && line.Text == orders.ElementAtOrDefault(count) ? count + 1 : count);

        async Task PressAsync(string toBe)
        {
            await button.PressAsync("Enter");
            await Assertions.Expect(button).ToHaveAttributeAsync("aria-pressed", toBe, new() { Timeout = Patience });
        }
    }
}
