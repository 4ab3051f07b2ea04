using System.Collections.Concurrent;

namespace Readback.Tests;

/// <summary>Choosing, following and closing devices, over a sound system that is made up.</summary>
public class DeviceTests
{
    private static readonly Endpoint Headset = new("h", new("USB Headset", IsInput: true, IsDefault: false));
    private static readonly Endpoint BuiltIn = new("b", new("Built-in", IsInput: true, IsDefault: false));
    private static readonly Endpoint Monitor = new("m", new("Monitor of USB Headset", true, IsDefault: true), IsMonitor: true);

    [Theory]
    [InlineData(null, "m", null)]
    [InlineData(null, "mh", "m")]
    [InlineData("headset", "mh", "h")]
    [InlineData("headset", "mb", null)]
    [InlineData("monitor of usb", "m", "m")]
    public void A_monitor_is_taken_only_when_someone_chose_it(string? name, string present, string? expected)
    {
        Endpoint[] endpoints = [.. new[] { Monitor, Headset, BuiltIn }.Where(endpoint => present.Contains(endpoint.Id))];
        var selector = new DeviceSelector(name, IsInput: true);
        if (expected is null)
            Assert.Throws<ReadbackException>(() => selector.Select(endpoints));
        else
            Assert.Equal(expected, selector.Select(endpoints).Id);
    }

    [Fact]
    public async Task A_stream_follows_a_change_of_the_default_device()
    {
        var system = new MadeUpSystem { Endpoints = [AsDefault(BuiltIn), Headset] };
        using var stream = DeviceStream.Capture(() => system, name: null, _ => { }, isIdle: () => false);
        system.Endpoints = [BuiltIn, AsDefault(Headset)];
        await Eventually.HoldsAsync(() => system.Calls.Contains("capture h"));
        Assert.Equal(["capture b", "dispose", "capture h"], system.Calls);
    }

    [Fact]
    public async Task Nothing_is_freed_while_a_call_to_a_frozen_system_is_out()
    {
        var (system, log) = (new MadeUpSystem { Endpoints = [BuiltIn] }, new LogBook());
        using var watchdog = DeviceWatchdog.ForInput("microphone", system, _ => { }, isIdle: () => false, new FaultLog(log));
        var thaw = new TaskCompletionSource();
        system.Frozen = thaw.Task;
        await Eventually.HoldsAsync(() => system.Calls.Count(call => call == "blocked") == 2);
        Assert.True(log.Has("has stopped"));
        Assert.DoesNotContain("dispose", system.Calls);
        thaw.SetResult();
        await Eventually.HoldsAsync(() => log.Has("open again") && system.Calls.Contains("dispose"));
    }

    [Fact]
    public void The_idle_hint_reaches_the_sound_system_through_an_input_of_a_programs_own()
    {
        var (system, hints) = (new MadeUpSystem { Endpoints = [BuiltIn] }, new Queue<bool>([true, false]));
        using var watchdog = DeviceWatchdog.ForInput("microphone", system, _ => { }, hints.Dequeue, new FaultLog(new LogBook()));
        system.Receive(new float[1]);
        system.Receive(new float[1]);
        Assert.Equal(["capture b", "idle", "busy"], system.Calls);
    }

    [Fact]
    public void An_exception_of_a_callback_never_reaches_the_sound_system()
    {
        var system = new MadeUpSystem { Endpoints = [BuiltIn] };
        var stream = DeviceStream.Capture(() => system, name: null, _ => throw new FormatException(), isIdle: () => false);
        system.Receive(new float[1]);
        Assert.Throws<FormatException>(stream.Dispose);
    }

    [Theory]
    [InlineData(10, 150, false, 0)]
    [InlineData(10, 600, true, 0)]
    [InlineData(10, 600, false, 600)]
    [InlineData(10, 3000, true, 3060)]
    [InlineData(900, 0, false, 0)]
    [InlineData(250, 500, false, 500)]
    public void A_gap_is_a_dropout_unless_it_is_short_or_soon_made_up(int blockMs, int gapMs, bool catchesUp, int expectedMs)
    {
        var detector = new DropoutDetector();
        var arrivals = Enumerable.Range(0, 400).Select(i =>
            i < 5 ? i * blockMs : catchesUp ? Math.Max(i * blockMs, 5 * blockMs + gapMs) : i * blockMs + gapMs);
        Assert.Equal(expectedMs, arrivals.Sum(
            ms => detector.Observe(TimeSpan.FromMilliseconds(ms), TimeSpan.FromMilliseconds(blockMs)).TotalMilliseconds));
    }

    [Fact]
    public void A_source_that_is_steadily_slow_has_no_dropouts()
    {
        var detector = new DropoutDetector();
        Assert.All(Enumerable.Range(0, 1000), i => Assert.Equal(
            TimeSpan.Zero, detector.Observe(TimeSpan.FromMilliseconds(16 * i), TimeSpan.FromMilliseconds(10))));
    }

    private static Endpoint AsDefault(Endpoint endpoint) => endpoint with { Device = endpoint.Device with { IsDefault = true } };

    private sealed class MadeUpSystem : IAudioBackend, IAudioInput
    {
        public Endpoint[] Endpoints { get; set; }

        public Task Frozen { get; set; } = Task.CompletedTask;

        public ConcurrentQueue<string> Calls { get; } = [];

        public Action<ReadOnlySpan<float>> Receive { get; private set; }

        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => Open(receive, isIdle: () => false);

        public IDisposable Open(Action<ReadOnlySpan<float>> receive, Func<bool> isIdle) =>
            DeviceStream.Capture(() => this, name: null, receive, isIdle);

        public void Pace(bool isIdle) => Calls.Enqueue(isIdle ? "idle" : "busy");

        public IReadOnlyList<Endpoint> Enumerate()
        {
            if (!Frozen.IsCompleted)
                Calls.Enqueue("blocked");
            Frozen.Wait();
            return Endpoints;
        }

        public bool RoutesDefault(bool isInput) => false;

        public void Capture(Endpoint endpoint, int channels, Action<ReadOnlySpan<float>> receive)
        {
            Receive = receive;
            Calls.Enqueue($"capture {endpoint.Id}");
        }

        public void Play(Endpoint endpoint, Action<Span<float>> fill) => throw new NotSupportedException();

        public void Dispose() => Calls.Enqueue("dispose");
    }
}
