namespace Readback.Decoding;

/// <summary>Estimates whether a speaker who has paused has finished, from the prosody of the words before the pause.</summary>
internal sealed class FinalityEstimator(CommandGraph graph, ViterbiSearch search, ProsodyHistory prosody)
{
    /// <summary>A frame with more evidence of speech than this is no pause, even if the best path is silent in it.</summary>
    private const float MaxPauseEvidence = 0.05f;

    /// <summary>A rise of the level by this much may be the next word.</summary>
    private const float OnsetDecibels = 6;

    private const int MaxPhones = 64;

    private (long Frame, int Words) judged;
    private float finality;

    /// <summary>The log-odds that the speaker has finished. It is negative infinity while sound goes on.</summary>
    /// <param name="path">One that has paused.</param>
    public float After(in Token path, FillerFrame filler)
    {
        if (filler.SpeechEvidence > MaxPauseEvidence || IsSoundComing())
            return float.NegativeInfinity;
        var pause = (search.Backpointers[path.Backpointer].Frame, path.Words);
        if (judged != pause)
            finality = FinalityModel.English.LogOdds(LastPhones(path.Backpointer, stackalloc PhoneSegment[MaxPhones]), prosody);
        judged = pause;
        return finality;
    }

    public void Reset() => judged = default;

    /// <summary>The search lags the microphone, so the next word may have begun although it has seen only silence.</summary>
    private bool IsSoundComing()
    {
        var pauseLevel = Math.Max(prosody.LevelAt(search.Frame - 1), prosody.LevelAt(search.Frame - 3));
        for (var frame = search.Frame; frame < prosody.Frames; frame++)
        {
            if (prosody.LevelAt(frame) > pauseLevel + OnsetDecibels)
                return true;
        }

        return false;
    }

    private Span<PhoneSegment> LastPhones(int last, Span<PhoneSegment> buffer)
    {
        var (steps, first) = (search.Backpointers, buffer.Length);
        for (var at = last; steps[at].Previous != BackpointerTable.None && first > 0; at = steps[at].Previous)
        {
            if (steps[at].Label >= 0 && graph.Triphones.ArcOfLabel(steps[at].Label) is { IsSilence: false } arc)
                buffer[--first] = new PhoneSegment(arc.Phoneme.Phone, steps[steps[at].Previous].Frame, steps[at].Frame);
        }

        return buffer[first..];
    }
}
