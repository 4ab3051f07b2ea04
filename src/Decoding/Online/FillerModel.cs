using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What the filler model made of one frame.</summary>
/// <param name="Gain">What its best path gained.</param>
/// <param name="SpeechEvidence">How much more that is than silence would have gained.</param>
/// <param name="Talk">Before this frame: from 0 after a pause to 1 in the thick of talk.</param>
internal readonly record struct FillerFrame(float Gain, bool IsSpeech, float SpeechEvidence, float Talk);

/// <summary>
/// The filler model of keyword spotting (Rose and Paul 1990): it follows the audio as any English at all, through the
/// denominator graph that the network was trained against. Its score is what a command has to match.
/// </summary>
internal sealed class FillerModel(SearchGraph graph, float beam)
{
    /// <summary>Silence can begin at any frame for this score, so that the search can never be left without it.</summary>
    private const float ReturnScore = -7;
    private const float TalkRise = 1 / 30f;
    private const float TalkFall = 1 / 35f;

    private readonly ViterbiSearch search = new(graph);
    private float talk;

    public FillerFrame Advance(ISenoneScorer scorer)
    {
        var best = search.Advance(scorer, search.Frame == 0 ? 0 : ReturnScore, -beam);
        search.Prune(best.Score, -beam);

        var silence = scorer.Score(SenoneTree.Silence) + graph.States[SenoneTree.Silence].SelfLoopScore;
        var frame = new FillerFrame(best.Score, best.State != SenoneTree.Silence, Math.Max(0, best.Score - silence), talk);
        talk = Math.Clamp(talk + (frame.IsSpeech ? TalkRise : -TalkFall), 0, 1);
        return frame;
    }

    /// <summary>Treats the speech so far as if it had been a pause.</summary>
    public void ResetContext() => talk = 0;

    public void Reset()
    {
        search.Reset(0);
        ResetContext();
    }
}
