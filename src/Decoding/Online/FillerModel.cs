using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Follows the audio as any English at all. Its score is what a command has to match, and it knows when there is talk.
/// </summary>
internal sealed class FillerModel(SearchGraph graph, float beam)
{
    /// <summary>Silence can begin at any frame for this score, so that the search can never be left without it.</summary>
    private const float ReturnScore = -7;
    private const float TalkRise = 1 / 30f;
    private const float TalkFall = 1 / 25f;

    private readonly ViterbiSearch search = new(graph);

    /// <summary>From 0 after a pause to 1 in the thick of talk.</summary>
    public float Talk { get; private set; }

    /// <summary>The frames of speech since <see cref="Forget"/>.</summary>
    public int SpeechFrames { get; private set; }

    /// <summary>The first of those frames.</summary>
    public long SpeechStart { get; private set; }

    /// <summary>The frame after the last of them.</summary>
    public long SpeechEnd { get; private set; }

    /// <inheritdoc cref="ViterbiSearch.Frame"/>
    public long Frame => search.Frame;

    public long QuietFrames => search.Frame - SpeechEnd;

    /// <summary>Returns what the best path gained in this frame.</summary>
    public float Advance(ISenoneScorer scorer)
    {
        var best = search.Advance(scorer, search.Frame == 0 ? 0 : ReturnScore, -beam);
        search.Prune(best.Score, -beam);

        var isSpeech = best.State != SenoneTree.Silence;
        Talk = Math.Clamp(Talk + (isSpeech ? TalkRise : -TalkFall), 0, 1);
        if (isSpeech)
        {
            SpeechStart = SpeechFrames++ == 0 ? search.Frame - 1 : SpeechStart;
            SpeechEnd = search.Frame;
        }

        return best.Score;
    }

    /// <summary>Marks the speech so far as dealt with.</summary>
    public void Forget() => SpeechFrames = 0;

    /// <summary>Treats the speech so far as if it had been a pause.</summary>
    public void Ignore() => (SpeechFrames, Talk) = (0, 0);
}
