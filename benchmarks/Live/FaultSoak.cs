using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>
/// <c>readback listen</c> hears synthetic commands, and the echo of its replies, while its devices, its sound server and its own
/// process fail at random moments. The head or the tail of many a command is another command, so a splice shows.
/// </summary>
internal sealed class FaultSoak(PulseRoom room, RunningTool tool, TimeSpan duration)
{
    private const string Jsgf = """
        public <heading> = [turn (left | right)] heading <digit> <digit> <digit>;
        public <squawk> = squawk <digit> <digit> [<digit> <digit>];
        public <lights> = [landing | taxi] lights (on | off) [and flashing];
        public <gear> = gear (up | down);
        """;

    /// <summary>After a device is back, the loop has this long to open it before it counts as up.</summary>
    private static readonly TimeSpan RecoveryTime = TimeSpan.FromSeconds(2.5);

    /// <summary>The microphone must stay up this long after a command, for its end to be found.</summary>
    private static readonly TimeSpan EndpointTime = TimeSpan.FromSeconds(1);

    /// <summary>A result that comes later than this after its command is stale, and counts as invented.</summary>
    private static readonly TimeSpan MaxResultDelay = TimeSpan.FromSeconds(2.5);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Event> spoken = [];
    private readonly List<Event> faults = [];
    private readonly List<Event> results = [];
    private readonly List<Event> messages = [];

    private bool IsRunning => clock.Elapsed < duration && !tool.Process.HasExited;

    public static Task RunAsync() => RunAsync(TimeSpan.FromMinutes(30), seed: 1);

    public static async Task RunAsync(TimeSpan duration, int seed)
    {
        using var scratch = new Scratch();
        using var room = new PulseRoom(withEcho: true);
        using var tool = new RunningTool(room.Environment, "listen", "--json", "--grammar", scratch.Text("soak.gram", Jsgf));
        await tool.UntilItSaysAsync("listening");
        var soak = new FaultSoak(room, tool, duration);
        var activity = Task.WhenAll(
            DedicatedThread.Run(() => soak.Speak(RandomDraws.Numbered(2 * seed))),
            soak.InjectFaultsAsync(RandomDraws.Numbered(2 * seed + 1)));
        await soak.CollectResultsAsync(activity);
        await soak.ReportAsync();
    }

    private static string NextCommand(Random random)
    {
        return random.Next(6) switch
        {
            0 or 1 => $"turn {random.Pick(["left", "right"])} heading {Digits(3)}",
            2 or 3 => $"squawk {Digits(4)}",
            4 => $"{random.Pick(["landing", "taxi"])} lights {random.Pick(["on", "off"])} and flashing",
            _ => $"gear {random.Pick(["up", "down"])}",
        };

        string Digits(int count) => string.Join(' ', Enumerable.Range(0, count).Select(_ => NumberWords.Small[random.Next(10)]));
    }

    private void Speak(Random random)
    {
        while (IsRunning)
        {
            var text = NextCommand(random);
            var speech = SyntheticPilot.Say(text);
            var start = clock.Elapsed;
            room.TryPlay(speech);
            spoken.Add(new Event(text, start, clock.Elapsed));

            // The reply takes about as long as the command.
            Thread.Sleep(Timing.Duration(speech.Length) + TimeSpan.FromSeconds(random.Between(1, 2)));
        }
    }

    /// <summary>One fault in five strikes while the loop is still recovering from the last.</summary>
    private async Task InjectFaultsAsync(Random random)
    {
        (string Name, Func<TimeSpan, Task> Inject)[] kinds =
        [
            ("server frozen", room.FreezeAsync),
            ("server killed", length => DuringAsync(length, room.Kill, room.Start)),
            ("microphone unplugged", length => UnplugAsync(PulseRoom.Microphone, length)),
            (Event.SpeakerFault, length => UnplugAsync(PulseRoom.Speaker, length)),
            ("program frozen", length => PulseRoom.FreezeAsync(tool.Process, length)),
        ];
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(random.Chance(0.2) ? random.Between(0, 1.5) : random.Between(5, 25)));
            if (!IsRunning)
                return;
            var ((name, inject), start) = (random.Pick(kinds), clock.Elapsed);
            await inject(TimeSpan.FromSeconds(random.LogBetween(0.3, 6)));
            faults.Add(new Event(name, start, clock.Elapsed));
        }

        Task UnplugAsync(string device, TimeSpan length) =>
            DuringAsync(length, () => room.Unplug(device), () => room.Plug(device));

        static async Task DuringAsync(TimeSpan length, Action fail, Action repair)
        {
            fail();
            await Task.Delay(length);
            repair();
        }
    }

    private async Task CollectResultsAsync(Task activity)
    {
        for (; !activity.IsCompleted; await Task.Delay(20))
        {
            while (tool.Output.TryDequeue(out var line))
            {
                if (Soak.AnswerOf(line) is { } answer)
                    results.Add(Now(answer.Text));
                else
                    messages.Add(Now(line));
            }

            while (tool.Errors.TryDequeue(out var line))
                messages.Add(Now(line));
        }

        await activity;
    }

    private Event Now(string text) => new(text, clock.Elapsed, clock.Elapsed);

    private Event? SourceOf(Event result) => spoken.FindLast(
        command => command.Text == result.Text && command.Start < result.Start && result.Start < command.End + MaxResultDelay);

    private bool WereDevicesUp(Event command) => !faults.Exists(fault =>
        fault.Text != Event.SpeakerFault && fault.Start < command.End + EndpointTime && command.Start < fault.End + RecoveryTime);

    private async Task ReportAsync()
    {
        if (tool.Process.HasExited)
            throw new InvalidOperationException(
                $"It crashed with code {tool.Process.ExitCode} after {faults.LastOrDefault()}:\n"
                + string.Join('\n', messages.TakeLast(30)));
        var heard = results.Select(SourceOf).OfType<Event>().ToList();
        var invented = results.FindAll(result => SourceOf(result) is null);
        var due = spoken.FindAll(WereDevicesUp);
        var missed = due.Except(heard).ToList();
        var repeated = heard.Count - heard.Distinct().Count();

        Report.Table("Fault", "Times");
        foreach (var (name, count) in faults.CountBy(fault => fault.Text).OrderBy(pair => pair.Key))
            Report.Row(name, $"{count}");
        tool.Process.Refresh();
        Report.Table(
            "Minutes", "Commands", "Heard", "Spoken while up", "Missed of those", "Invented or stale", "Repeated",
            "Threads at the end", "Peak memory (MB)", "CPU (%)");
        Report.Row(
            $"{duration.TotalMinutes}", $"{spoken.Count}", $"{heard.Count}", $"{due.Count}", $"{missed.Count}",
            $"{invented.Count}", $"{repeated}", $"{tool.Process.Threads.Count}", $"{tool.Process.PeakWorkingSet64 >> 20}",
            Report.Percent(tool.Process.TotalProcessorTime / clock.Elapsed));

        foreach (var failure in missed.Concat(invented))
            Explain(failure);
        if (await tool.StopAsync() != 0 || missed.Count + invented.Count + repeated > 0)
            throw new InvalidOperationException("The soak failed.");
    }

    private void Explain(Event failure)
    {
        Console.Error.WriteLine($"Around {failure}:");
        foreach (var near in spoken.Concat(faults).Concat(results).Concat(messages).OrderBy(other => other.Start)
            .Where(other => other.End > failure.Start - 3 * RecoveryTime && other.Start < failure.End + MaxResultDelay))
            Console.Error.WriteLine($"  {near}");
    }

    /// <summary>A command, a fault, a result, or another line that the tool printed.</summary>
    private sealed record Event(string Text, TimeSpan Start, TimeSpan End)
    {
        public const string SpeakerFault = "speaker unplugged";

        public override string ToString() => $"{Start.TotalSeconds:F2} to {End.TotalSeconds:F2} s: {Text}";
    }
}
