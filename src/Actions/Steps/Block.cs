namespace Readback.Actions;

/// <summary>The actions of one mapping. They are taken in the order of the file, and the reply comes last.</summary>
internal sealed class Block : IStep
{
    private const int MaxRepeats = 100;
    private const int MaxEffects = 1000;
    private const double TimeoutSeconds = 10;

    /// <summary>A game reads the keyboard once a frame, and misses a press that is shorter than that.</summary>
    private const double PressSeconds = 0.05;

    private readonly List<IStep> steps = [];
    private readonly Func<Func<string, string?>, TimeSpan> timeout;
    private readonly Func<Func<string, string?>, int> repeats = _ => 1;
    private readonly Template? reply;

    public Block(OrderedDictionary<string, YamlValue> entries, Scope scope)
    {
        Allow("for", "keys");
        Allow("timeout", "run", "http", "mqtt");
        Allow("repeat", "keys", "run", "http", "mqtt", "do", "choose");
        Allow("otherwise", "choose");
        timeout = scope.Seconds(entries.GetValueOrDefault("timeout"), TimeoutSeconds);
        if (entries.TryGetValue("repeat", out var repeat) && scope.Converted(repeat, Count) is var count)
            repeats = slots => count(slot => slots(slot) ?? "1");
        reply = entries.TryGetValue("reply", out var text) ? scope.Spoken(text) : null;
        foreach (var (key, value) in entries)
        {
            steps.AddRange(key switch
            {
                "keys" => [KeyStep.Press(value, scope, scope.Seconds(entries.GetValueOrDefault("for"), PressSeconds))],
                "type" => [new TypeStep(value, scope)],
                "hold" => [KeyStep.Hold(value, scope)],
                "release" => [KeyStep.Release(value, scope)],
                "run" or "start" => [new ProgramStep(value, scope, isAwaited: key == "run")],
                "http" => [new HttpStep(value, scope)],
                "mqtt" => [new MqttStep(value, scope)],
                "choose" => [new Choice(value, entries.GetValueOrDefault("otherwise"), scope)],
                "wait" => [new Pause(scope.Seconds(value, 0))],
                "mode" => [new ModeSwitch(scope.Converted(value, name => ModeNamed(name, scope)))],
                "do" => ReadAll(value, scope),
                _ => (IStep[])[],
            });
        }

        void Allow(string key, params string[] partners)
        {
            if (entries.TryGetValue(key, out var value) && !partners.Any(entries.ContainsKey))
                throw value.Fault($"'{key}' must stand beside {string.Join(" or ", partners.Select(partner => $"'{partner}'"))}");
        }
    }

    public static string[] Keys { get; } =
    [
        "keys", "for", "type", "hold", "release", "run", "start", "http", "mqtt", "timeout", "wait", "mode", "do", "choose",
        "otherwise", "repeat", "reply",
    ];

    /// <summary>Reads one mapping of actions, or a list of them.</summary>
    public static IStep[] ReadAll(YamlValue value, Scope scope) =>
        [.. value.Items.Select(item => new Block(item.Entries(Keys), scope))];

    public IEnumerable<Effect> Plan(Func<string, string?> slots)
    {
        // What an inner block has planned has its own limit, or needs none.
        List<Effect> once =
        [
            .. from step in steps
               from effect in step.Plan(slots)
               select step is ProgramStep or HttpStep or MqttStep ? effect with { Timeout = timeout(slots) } : effect,
        ];
        var count = repeats(slots);
        if (once.Count * count > MaxEffects)
            throw new ActionException($"this is over the limit of {MaxEffects} steps");
        var effects = Enumerable.Repeat(once, count).SelectMany(round => round);
        return reply?.Fill(slot => slots(slot) ?? "").Trim() is { Length: > 0 } text
            ? effects.Append(new Effect($"say \"{text}\"", Resource: null, (runner, _) => runner.QueueReplyAsync(text)))
            : effects;
    }

    private static int Count(string text) => Template.NumberIn(text) is { } count and >= 0 and <= MaxRepeats && count % 1 == 0
        ? (int)count
        : throw new ActionException($"a whole number from 0 to {MaxRepeats} is needed, not '{text}'");

    private static string ModeNamed(string name, Scope scope) =>
        Array.Find(scope.Modes, mode => mode.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ActionException($"there is no mode '{name}' under 'modes'");

    private sealed class Pause(Func<Func<string, string?>, TimeSpan> duration) : IStep
    {
        public IEnumerable<Effect> Plan(Func<string, string?> slots)
        {
            var time = duration(slots);
            yield return new($"wait {time.TotalSeconds} s", Resource: null, (_, cancellation) => Task.Delay(time, cancellation));
        }
    }

    private sealed class ModeSwitch(Func<Func<string, string?>, string> mode) : IStep
    {
        public IEnumerable<Effect> Plan(Func<string, string?> slots)
        {
            var name = mode(slots);
            yield return new($"switch to mode {name}", Resource: null, (runner, stop) => runner.SwitchModeAsync(name, stop));
        }
    }
}
