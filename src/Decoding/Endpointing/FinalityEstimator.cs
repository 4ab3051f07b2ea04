namespace Readback.Decoding;

/// <summary>Estimates whether a speaker who has paused has finished, from the prosody of the words before the pause.</summary>
internal sealed class FinalityEstimator(CommandGraph graph, ViterbiSearch search, ProsodyHistory prosody)
{
    private const int MaxPhones = 64;

    private (long Frame, int Words) judged;
    private float finality;

    /// <summary>The log-odds that the speaker has finished.</summary>
    /// <param name="path">One that has paused.</param>
    public float After(in Token path)
    {
        var pause = (search.Backpointers[path.Backpointer].Frame, path.Words);
        if (judged != pause)
            finality = FinalityModel.English.LogOdds(LastPhones(path.Backpointer, stackalloc PhoneSegment[MaxPhones]), prosody);
        judged = pause;
        return finality;
    }

    public void Reset() => judged = default;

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
