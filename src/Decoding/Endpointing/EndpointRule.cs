using Readback.Dsp;
using static Readback.Decoding.EndpointContext;

namespace Readback.Decoding;

/// <summary>One way for an utterance to end. The first rule that holds ends it, as in Kaldi's endpointer.</summary>
/// <param name="Context">Where a path has paused. A context that expects less will do too.</param>
/// <param name="MinLead">By how many nats that path beats every paused path that expects more.</param>
/// <param name="MinFinality">The log-odds that the speaker has finished, by prosody. Null for any.</param>
/// <param name="WaitFrames">How long the path has been silent.</param>
internal readonly record struct EndpointRule(EndpointContext Context, float MinLead, float? MinFinality, int WaitFrames)
{
    /// <summary>Speech with no pause as long as this is one breath.</summary>
    public const int BreathFrames = 40;

    public const int MinWaitFrames = 7;

    private const float Clear = 3;

    private static readonly EndpointRule[] Defaults =
    [
        new(Complete, MinLead: Clear, MinFinality: 0, MinWaitFrames),
        new(Complete, MinLead: Clear, MinFinality: null, BreathFrames),
        new(Extendable, MinLead: Clear, MinFinality: 0.75f, WaitFrames: 23),

        // The first few digits of a long number often sound finished.
        new(Extendable, MinLead: Clear, MinFinality: 0.2f, WaitFrames: 32) { MinPhones = 16 },

        // "Speed two two zero" is whole, although "speed to two zero" sounds the same and is not.
        new(Extendable, MinLead: -Clear, MinFinality: null, WaitFrames: 66),
        new(Courtesy, MinLead: Clear, MinFinality: null, WaitFrames: 60),
        new(Unfinished, MinLead: 0, MinFinality: null, WaitFrames: 150),
        new(Awake, MinLead: 0, MinFinality: null, WaitFrames: 500),
    ];

    /// <summary>How long the utterance must be for its finality to count.</summary>
    public int MinPhones { get; private init; }

    /// <summary>The table, with an application's own waits.</summary>
    public static EndpointRule[] For(Waits waits) => Array.ConvertAll(Defaults, rule => rule with
    {
        WaitFrames = rule.Context switch
        {
            Complete => Frames(waits.Complete) ?? Between(null, rule, waits.Extendable ?? waits.Unfinished),
            Extendable or Courtesy => Frames(waits.Extendable) ?? Between(waits.Complete, rule, waits.Unfinished),
            Unfinished => Frames(waits.Unfinished) ?? Between(waits.Extendable ?? waits.Complete, rule, null),
            _ => Frames(waits.AfterWakePhrase) ?? rule.WaitFrames,
        },
    });

    /// <summary>In a dictation, this wait stands in for all the rules.</summary>
    public static int DictationFrames(Waits waits) => Frames(waits.Dictation) ?? 200;

    private static int Between(TimeSpan? least, EndpointRule rule, TimeSpan? most) =>
        Math.Max(Frames(least) ?? 0, Math.Min(rule.WaitFrames, Frames(most) ?? int.MaxValue));

    private static int? Frames(TimeSpan? wait) =>
        wait is { TotalSeconds: var seconds } ? (int)Math.Round(seconds * Timing.FramesPerSecond) : null;
}
