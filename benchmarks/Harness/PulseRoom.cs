using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>
/// A private PulseAudio server with a virtual microphone and speaker. The room is the left channel of one sink and the
/// speaker its right, so one recording of that sink shows the delay between them to the sample.
/// </summary>
internal sealed class PulseRoom : IDisposable
{
    public const string Microphone = "mic", Speaker = "speaker";

    private const string Mono = "channels=1 channel_map=mono remix=no";

    private readonly Scratch folder = new();
    private readonly bool withEcho;
    private Process? server;

    /// <param name="withEcho">Whether the microphone hears the speaker too.</param>
    public PulseRoom(bool withEcho = false)
    {
        this.withEcho = withEcho;
        Environment = new()
        {
            ["HOME"] = folder.Folder,
            ["XDG_RUNTIME_DIR"] = folder.Folder,
            ["PULSE_SERVER"] = $"unix:{folder["sock"]}",
        };
        Start();
    }

    /// <summary>What a program needs to find this server.</summary>
    public Dictionary<string, string> Environment { get; }

    public void Start()
    {
        string[] modules =
        [
            "module-null-sink sink_name=air rate=48000 channels=2 norewinds=1",
            $"module-remap-sink sink_name=room master=air master_channel_map=front-left {Mono}",
            ModuleOf(Speaker),
            ModuleOf(Microphone),
        ];
        var script = folder.Text("room.pa", string.Join('\n', [
            .. modules.Select(module => $"load-module {module}"),
            $"set-default-source {Microphone}",
            $"set-default-sink {Speaker}",
            $"load-module module-native-protocol-unix socket={folder["sock"]} auth-anonymous=1\n"]));
        server = Subprocess.Start(
            "pulseaudio",
            [
                "-n",
                "-F",
                script,
                "--daemonize=no",
                "--exit-idle-time=-1",
                "--use-pid-file=no",
                "--realtime=no",
                "--high-priority=no",
            ], Environment);
        for (var tries = 0; Control("info").ExitCode != 0; tries++)
            Thread.Sleep(tries < 200 ? 100 : throw new TimeoutException("PulseAudio did not start."));

        // A new null sink first sleeps through a block of 2 s, and is no sound card until that is over.
        Thread.Sleep(TimeSpan.FromSeconds(2.3));
    }

    public void Kill()
    {
        server?.Kill();
        server?.WaitForExit();
        server?.Dispose();
        server = null;
    }

    /// <summary>Stops the server's process for a while, as a hung one would.</summary>
    public Task FreezeAsync(TimeSpan duration) => FreezeAsync(server!, duration);

    public static async Task FreezeAsync(Process process, TimeSpan duration)
    {
        Subprocess.Run("sh", ["-c", $"kill -STOP {process.Id}"]);
        await Task.Delay(duration);
        Subprocess.Run("sh", ["-c", $"kill -CONT {process.Id}"]);
    }

    /// <param name="device"><see cref="Microphone"/> or <see cref="Speaker"/>.</param>
    public void Unplug(string device)
    {
        var module = Control("list", "short", "modules").Lines.Single(
            line => line.Contains($"_name={device} ", StringComparison.Ordinal));
        Control("unload-module", module.Split('\t')[0]).OrThrow();
    }

    /// <inheritdoc cref="Unplug"/>
    public void Plug(string device) => Control(["load-module", .. ModuleOf(device).Split(' ')]).OrThrow();

    public Outcome Control(params string[] arguments) => Subprocess.Run("pactl", arguments, Environment);

    /// <summary>Plays into the room, and returns when it has been heard.</summary>
    public void Play(float[] samples) => TryPlay(samples).OrThrow();

    /// <inheritdoc cref="Play"/>
    public Outcome TryPlay(float[] samples) =>
        Subprocess.Run("paplay", ["-d", "room", folder.Wav("play.wav", samples)], Environment);

    /// <summary>Records the room and the speaker while something happens.</summary>
    public async Task<(float[] Room, float[] Speaker)> RecordAsync(Func<Task> action)
    {
        using var recorder = Subprocess.Start(
            "parec",
            ["-d", "air.monitor", "--format=float32le", "--rate=16000", "--channels=2", "--latency-msec=20"],
            Environment);
        using var bytes = new MemoryStream();
        var copying = recorder.StandardOutput.BaseStream.CopyToAsync(bytes);
        try
        {
            await action();
        }
        finally
        {
            recorder.Kill();
            await copying;
        }

        var raw = bytes.ToArray();
        return (Channel(0), Channel(1));

        float[] Channel(int side) =>
            [.. Enumerable.Range(0, raw.Length / 8).Select(i => BitConverter.ToSingle(raw, 8 * i + 4 * side))];
    }

    public void Dispose()
    {
        Kill();
        folder.Dispose();
    }

    private string ModuleOf(string device) =>
        device == Speaker ? $"module-remap-sink sink_name={Speaker} master=air master_channel_map=front-right {Mono}"
        : withEcho ? $"module-remap-source source_name={Microphone} master=air.monitor channels=1 channel_map=mono remix=yes"
        : $"module-remap-source source_name={Microphone} master=air.monitor master_channel_map=front-left {Mono}";
}
