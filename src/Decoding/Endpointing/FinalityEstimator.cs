namespace Readback.Decoding;

/// <summary>Estimates whether a speaker who has paused has finished, from the prosody of the words before the pause.</summary>
internal sealed class FinalityEstimator(CommandGraph graph, ViterbiSearch search, ProsodyHistory prosody)
{
    private const int MaxPhones = 64;

    private (long Frame, int Words) judged;
    private (float LogOdds, int Phones) finality;

    /// <summary>The log-odds that the speaker has finished, and how many phones have been said.</summary>
    /// <param name="path">One that has paused.</param>
    public (float LogOdds, int Phones) After(in Token path)
    {
        var pause = (search.Backpointers[path.Backpointer].Frame, path.Words);
        if (judged == pause)
            return finality;
        var phones = LastPhones(path.Backpointer, stackalloc PhoneSegment[MaxPhones]);
        (judged, finality) = (pause, (FinalityModel.English.LogOdds(phones, prosody), phones.Length));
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
