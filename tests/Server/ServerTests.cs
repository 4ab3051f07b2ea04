using System.Net;
using System.Net.WebSockets;
using Microsoft.Extensions.Logging;
using Readback.Server;

namespace Readback.Tests;

/// <summary>A server on loopback, with clients that behave and clients that do not.</summary>
[Collection(nameof(InRealTime))]
public sealed class ServerTests : IAsyncDisposable
{
    private const string Jsgf = "public <gear> = gear (up | down) {position};";

    private static readonly Grammar Gear = Grammar.Parse(Jsgf);

    private RecognitionServer server;

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? default;

    [Fact]
    public async Task A_remote_recogniser_gives_what_its_packets_decode_to()
    {
        await StartAsync(new());
        var grammar = GrammarBuilder.Parse(Jsgf).AddIntent("call", "call (<name> | xyz) {who}")
            .AddList("name", Enumerable.Range(0, 900).Select(i => $"Zoë {i}")).Build(Lexicon.Parse("xyz T AW1 ER0"));
        var audio = Spoken("hey copilot gear down", "gear up", "hey copilot call tower");
        var options = new RecognizerOptions { WakePhrase = "hey copilot" };
        using var remote = new RemoteRecognizer(new RemoteServer(server.Address), grammar, options);

        var expected = RemoteAccuracy.Decode(BareClient.PacketsOf(audio), grammar, options)
            .FindAll(command => command.IsAccepted);
        Assert.Equal(["gear down", "call xyz"], expected.Select(command => command.Text));
        foreach (var heard in new[] { Hear(remote, audio), Hear(remote, audio) })
        {
            Assert.Equivalent(expected.Select(command => command.Slots), heard.Select(command => command.Slots), strict: true);
            AssertClose(expected.SelectMany(Figures), heard.SelectMany(Figures), 0.04f);
        }

        static IEnumerable<float> Figures(VoiceCommand command) => new[] { command.Start, command.End, command.DecidedAt }
            .Select(time => (float)time.TotalSeconds).Append(command.Confidence);
    }

    [Theory]
    [InlineData("gear up", 0.7f)]
    [InlineData("gear down", 0.7f)]
    [InlineData("gear up", 1)]
    public async Task A_command_that_is_repeated_stays_itself(string text, float pitch)
    {
        await StartAsync(new());
        var once = new Synthesizer().Speak(text, new SpeechOptions { Pitch = pitch });
        float[] audio = [.. Enumerable.Repeat(once, 8).SelectMany(said => said.Concat(Silence(1.2)))];
        using var remote = new RemoteRecognizer(new RemoteServer(server.Address), Gear);
        Assert.All(
            [remote, new Recognizer(Gear), new Recognizer(Gear, new() { Scorer = Scorer.Jud })],
            recognizer => Assert.Equal(Enumerable.Repeat(text, 8), Hear(recognizer, audio).Select(command => command.Text)));
    }

    [Fact]
    public async Task A_model_without_the_remote_networks_is_refused_at_either_end()
    {
        var local = AcousticModel.English.With(remote: null);
        var refusal = await Assert.ThrowsAsync<ReadbackException>(() => StartAsync(new() { Model = local }));
        Assert.Contains("no networks for the remote mode", refusal.Message);

        await StartAsync(new());
        refusal = Assert.Throws<ReadbackException>(
            () => new RemoteRecognizer(new(server.Address), Gear, new() { Model = local }));
        Assert.Contains("no networks for the remote mode", refusal.Message);
        Assert.Equal(0, server.Streams);
    }

    [Fact]
    public async Task A_grammar_is_given_up_when_its_client_leaves()
    {
        var log = new LogBook { Level = LogLevel.Debug };
        await StartAsync(new() { Logger = log });
        var random = new Random(0);
        var words = Enumerable.Range(0, 600).Select(_ => new string(random.GetItems<char>("bacedifolu", 90)));
        var jsgf = $"public <a> = {string.Join(" | ", words)};";
        using (var client = await new BareClient().ConnectAsync(server.Address))
        {
            await client.SendAsync(new { type = "grammar", jsgf, model = AcousticModel.English.Fingerprint });
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }

        await Eventually.HoldsAsync(() => !log.Errors.IsEmpty);
        var error = Assert.IsAssignableFrom<OperationCanceledException>(Assert.Single(log.Errors));
        Assert.Contains("HandleGrammarAsync", error.StackTrace);
        Assert.DoesNotContain("SendAsync", error.StackTrace);
    }

    [Fact]
    public async Task The_first_grammar_needs_the_name_of_the_model()
    {
        await StartAsync(new());
        using var client = await new BareClient().ConnectAsync(server.Address);
        await client.SendAsync(new { type = "grammar", jsgf = Jsgf });
        Assert.Contains("fingerprint", (await client.ReceiveAsync("error")).GetProperty("message").GetString());
    }

    [Theory]
    [InlineData(true, 0b010_01000101)]
    [InlineData(false, 0b010_11000101)]
    public void A_packets_bits_are_where_the_manual_says(bool isSpeech, int topBits)
    {
        var (packet, bytes) = (new Packet(Cells: 0b101, isSpeech, LevelCode: 69, ControlCode: 2), new byte[Packet.Bytes]);
        packet.Write(bytes);
        Assert.Equal(packet, Packet.Read(bytes));
        Assert.Equal((System.Numerics.BigInteger)topBits << 117 | 0b101, new System.Numerics.BigInteger(bytes, isUnsigned: true));
    }

    [Fact]
    public void Clients_that_send_the_same_grammar_share_it()
    {
        var cache = new GrammarCache(maxStates: 5000);
        var first = cache.Get(Jsgf, "");
        Assert.Same(first, cache.Get(Jsgf, ""));
        Assert.NotSame(first, cache.Get(Jsgf, "gear G EH1 R"));
    }

    [Fact]
    public async Task A_client_can_change_its_grammar_in_mid_stream()
    {
        await StartAsync(new());
        using var remote = new RemoteRecognizer(new RemoteServer(server.Address), Gear);
        var first = remote.Process(Spoken("gear up"));
        remote.Grammar = Grammar.Parse("public <lights> = landing lights on;");
        Assert.Equal(
            ["gear", "lights"], first.Concat(Hear(remote, Spoken("landing lights on"))).Select(command => command.Intent));
    }

    [Fact]
    public async Task Packets_are_within_the_bit_rate_and_a_command_survives_the_loss_of_some()
    {
        var audio = Spoken("gear down");
        var packets = BareClient.PacketsOf(audio);
        var seconds = Timing.Duration(audio.Length + Recognizer.DrainFrames * Timing.FrameShift).TotalSeconds;
        Assert.InRange(8 * Packet.Bytes * packets.Length / seconds, 3900, 4400);

        await StartAsync(new());
        using var client = await GreetAsync();
        await client.SendAsync([.. packets.Select((packet, i) => i % 7 == 0 ? Packet.Lost : packet)]);
        Assert.Equal("gear down", (await client.ReceiveAsync("result")).GetProperty("text").GetString());
    }

    [Theory]
    [InlineData("{", "not JSON")]
    [InlineData("""{"type":"grammar"}""", "fields that its type needs")]
    [InlineData("""{"type":"dance"}""", "have the type")]
    [InlineData("""{"type":"grammar","jsgf":"public <a> = ("}""", "grammar:1:15: expected")]
    [InlineData("""{"type":"grammar","jsgf":"import <other.*>; public <a> = go;"}""", "loaded from a file")]
    [InlineData("""{"type":"grammar","jsgf":"public <a> = <number> <number> <number>;"}""", "limit of 5,000 graph states")]
    [InlineData("""{"type":"grammar","jsgf":"public <a> = go;","sensitivity":2}""", "from 0 to 1")]
    [InlineData("15 bytes", "whole packets")]
    [InlineData("16 bytes", "unknown control")]
    [InlineData("65552 bytes", "limit of 64 KB")]
    public async Task A_malformed_client_is_told_why_and_harms_no_other(string message, string cause)
    {
        await StartAsync(new() { MaxStates = 5000 });
        using var good = new RemoteRecognizer(new RemoteServer(server.Address), Gear);
        using var bad = await GreetAsync();
        var isBinary = int.TryParse(message.Split(' ')[0], out var length);
        var bytes = isBinary ? [.. Enumerable.Repeat((byte)0xA0, length)] : System.Text.Encoding.UTF8.GetBytes(message);
        await bad.Socket.SendAsync(
            bytes, isBinary ? WebSocketMessageType.Binary : WebSocketMessageType.Text, true, CancellationToken.None);

        Assert.Contains(cause, (await bad.ReceiveAsync("error")).GetProperty("message").GetString());
        Assert.Equal("gear up", Assert.Single(Hear(good, Spoken("gear up"))).Text);
    }

    [Fact]
    public async Task A_model_that_the_server_lacks_is_refused_by_name()
    {
        await StartAsync(new());
        using var client = await new BareClient().ConnectAsync(server.Address);
        await client.SendAsync(new { type = "grammar", jsgf = Jsgf, model = 12345 });
        Assert.Contains("acoustic model (12345)", (await client.ReceiveAsync("error")).GetProperty("message").GetString());
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 1)]
    public async Task A_command_inside_other_talk_is_spotted_only_if_the_client_asks(bool anywhere, int commands)
    {
        await StartAsync(new());
        using var remote = new RemoteRecognizer(new RemoteServer(server.Address), Gear, new() { Anywhere = anywhere });
        Assert.Equal(commands, Hear(remote, Spoken("yesterday somebody left the gear down in the hangar")).Count);
    }

    [Fact]
    public async Task Streams_past_the_limit_are_refused_until_one_vanishes()
    {
        await StartAsync(new() { MaxStreams = 1 });
        var first = await GreetAsync();
        Assert.Contains(
            "limit of streams", Assert.Throws<ReadbackException>(() => new RemoteRecognizer(new(server.Address), Gear)).Message);
        first.Socket.Abort();
        await Eventually.HoldsAsync(() => server.Streams == 0);
        (await GreetAsync()).Dispose();
    }

    [Fact]
    public async Task An_idle_client_is_closed_and_the_library_s_carries_on_when_it_has_more_to_send()
    {
        await StartAsync(new() { IdleLimit = TimeSpan.FromSeconds(1) });
        using var idle = await GreetAsync();
        using var remote = new RemoteRecognizer(new RemoteServer(server.Address), Gear);
        var first = remote.Process(Spoken("gear down"));
        await Eventually.HoldsAsync(() => server.Streams == 0);
        Assert.Equal(["gear down", "gear up"], first.Concat(Hear(remote, Spoken("gear up"))).Select(command => command.Text));
    }

    [Fact]
    public async Task A_token_is_demanded_if_there_is_one_and_any_address_but_loopback_needs_one()
    {
        Assert.Contains(
            "needs a token",
            (await Assert.ThrowsAsync<ReadbackException>(() => StartAsync(new() { Address = IPAddress.Any }))).Message);
        await StartAsync(new() { Token = "sesame" });
        new RemoteRecognizer(new RemoteServer(server.Address, "sesame"), Gear).Dispose();
        Assert.All([null, "sesam"], (string token) => Assert.Contains(
            "token is wrong", Assert.Throws<ReadbackException>(
                () => new RemoteRecognizer(new(server.Address, token), Gear)).Message));
    }

    [Theory]
    [InlineData("readback.v3", null, HttpStatusCode.BadRequest)]
    [InlineData("readback.v1", null, HttpStatusCode.BadRequest)]
    [InlineData("readback.v2", "https://example.org", HttpStatusCode.Forbidden)]
    public async Task Another_version_or_a_web_page_is_refused(string protocol, string? origin, HttpStatusCode status)
    {
        await StartAsync(new());
        using var client = new BareClient();
        if (origin is not null)
            client.Socket.Options.SetRequestHeader("Origin", origin);
        await Assert.ThrowsAsync<WebSocketException>(() => client.ConnectAsync(server.Address, protocol));
        Assert.Equal(status, client.Socket.HttpStatusCode);
    }

    [Fact]
    public async Task A_client_gives_up_on_a_server_that_stays_away()
    {
        await StartAsync(new());
        using var remote = new RemoteRecognizer(new(server.Address) { RetryTimeout = TimeSpan.FromSeconds(2) }, Gear);
        var address = $"{new RemoteServer(server.Address)}";
        await server.DisposeAsync();
        server = null;
        Assert.StartsWith(address, Assert.Throws<ReadbackException>(() => Hear(remote, Spoken("gear up"))).Message);
    }

    [Theory]
    [InlineData("bearer sesame", HttpStatusCode.SwitchingProtocols)]
    [InlineData("BEARER  sesame", HttpStatusCode.SwitchingProtocols)]
    [InlineData("Bearer SESAME", HttpStatusCode.Unauthorized)]
    [InlineData("Basic sesame", HttpStatusCode.Unauthorized)]
    [InlineData("Bearer sesame oil", HttpStatusCode.Unauthorized)]
    public async Task The_scheme_may_be_in_any_case_and_the_token_may_not(string authorization, HttpStatusCode status)
    {
        await StartAsync(new() { Token = "sesame" });
        using var client = new BareClient();
        client.Socket.Options.SetRequestHeader("Authorization", authorization);
        await Record.ExceptionAsync(() => client.ConnectAsync(server.Address));
        Assert.Equal(status, client.Socket.HttpStatusCode);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_server_that_times_a_client_out_or_stops_sends_a_close_frame(bool stops)
    {
        await StartAsync(new() { IdleLimit = stops ? Eventually.Limit : TimeSpan.FromSeconds(1) });
        using var client = await GreetAsync();
        var stopping = stops ? Interlocked.Exchange(ref server, null).DisposeAsync() : default;
        await client.Socket.ReceiveAsync(new byte[100], CancellationToken.None);
        Assert.Equal(WebSocketCloseStatus.EndpointUnavailable, client.Socket.CloseStatus);
        await stopping;
    }

    private static List<VoiceCommand> Hear(Recognizer recognizer, float[] audio) =>
        [.. recognizer.Process(audio).Concat(recognizer.Flush()).Where(command => command.IsAccepted)];

    private async Task StartAsync(ServerOptions options) =>
        server = await RecognitionServer.StartAsync(options with { Port = 0 });

    private async Task<BareClient> GreetAsync()
    {
        var client = await new BareClient().ConnectAsync(server.Address);
        await client.SendGrammarAsync(Jsgf);
        return client;
    }
}
