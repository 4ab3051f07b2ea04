using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// How long to wait after a command that could go on. The longer a pause lasts, the less likely it is that the speaker will go
/// on, about exponentially; so the wait is linear in the log-odds that they have finished. One serves one stream.
/// </summary>
internal sealed class AdaptiveWait(DecoderOptions options)
{
    /// <summary>The frames that have been captured, but that the network has yet to judge.</summary>
    private const int UnjudgedFrames = CausalNetwork.DelaySteps * NetworkInput.FramesPerStep;

    private const int FloorFrames = 12;
    private const float OnsetDecibels = 6;
    private const int MaxPhones = 64;

    private readonly ContinuationPrior prior = new();
    private (long Frame, int Words) judged;
    private int waitFrames;

    /// <summary>A server is sent no audio, so there this stays empty, and the wait is fixed.</summary>
    public ProsodyHistory Audio { get; } = new();

    /// <param name="path">It is silent after a command that could go on.</param>
    public int FramesAfter(in Token path, CommandGraph graph, ViterbiSearch search)
    {
        var (min, max) = (options.MinExtendableWaitFrames, options.MaxExtendableWaitFrames);
        if (Audio.IsEmpty || min == max)
            return options.ExtendableWaitFrames;
        var pauseStart = search.Backpointers[path.Backpointer].Frame;
        if (search.Frame - pauseStart < min)
            return max;
        if (judged != (pauseStart, path.Words))
            (judged, waitFrames) = ((pauseStart, path.Words), Judge(path, graph, search.Backpointers));
        return search.Frame - pauseStart >= waitFrames && IsSoundComing(search.Frame) ? max : waitFrames;
    }

    /// <summary>Learns from a path that has ended.</summary>
    public void ObserveEnd(in Token path, CommandGraph graph, ViterbiSearch search) =>
        prior.Observe(graph, search.Backpointers, path.Backpointer);

    public void Reset()
    {
        Audio.Clear();
        prior.Clear();
        judged = default;
    }

    /// <summary>The last phones of a path, but for silences.</summary>
    private static Span<PhoneSegment> PhonesOf(
        int last, CommandGraph graph, BackpointerTable backpointers, Span<PhoneSegment> room)
    {
        var first = room.Length;
        for (var at = last; backpointers[at].Previous != BackpointerTable.None && first > 0; at = backpointers[at].Previous)
        {
            var (label, end) = (backpointers[at].Label, backpointers[at].Frame);
            if (label >= 0 && graph.Triphones.ArcOfLabel(label) is { IsSilence: false } arc)
                room[--first] = new PhoneSegment(arc.Phoneme.Phone, backpointers[backpointers[at].Previous].Frame, end);
        }

        return room[first..];
    }

    private int Judge(in Token path, CommandGraph graph, BackpointerTable backpointers)
    {
        // Garbage has no phones to go by.
        var phones = PhonesOf(path.Backpointer, graph, backpointers, stackalloc PhoneSegment[MaxPhones]);
        if (phones is [] or [.., { Phone: PhoneArc.GarbagePhone }])
            return options.ExtendableWaitFrames;

        Span<float> features = stackalloc float[ProsodicFeatures.Count];
        ProsodicFeatures.Measure(phones, Audio, features);
        var logOdds = FinalityModel.English.LogLikelihoodRatio(features)
            + prior.LogOddsOfEnding(graph, graph.Triphones.ArcOfState(path.State).To);
        var frames = options.MinExtendableWaitFrames + options.WaitFramesPerNat * (options.FinishedLogOdds - logOdds);
        return (int)Math.Clamp(frames, options.MinExtendableWaitFrames, options.MaxExtendableWaitFrames);
    }

    /// <summary>The search lags the microphone, so the next word may have begun although it has seen only silence.</summary>
    private bool IsSoundComing(long frame)
    {
        Span<float> pause = stackalloc float[FloorFrames];
        for (var i = 0; i < pause.Length; i++)
            pause[i] = Audio.LevelAt(frame - 1 - i);
        var threshold = ProsodicFeatures.Median(pause) + OnsetDecibels;
        for (var ahead = 0; ahead < UnjudgedFrames; ahead++)
        {
            if (Audio.LevelAt(frame + ahead) > threshold)
                return true;
        }

        return false;
    }
}
