using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Makes the phones of one phrase that no recorded unit fits, with the same speaker's parametric models.</summary>
/// <param name="chosen">For each phone its unit, or null if it is to be generated.</param>
internal sealed class PhoneGenerator(ParametricModels models, FullContextLabel[] phones, Candidate?[] chosen)
{
    private const int States = ClusteredStream.StatesPerPhone;

    /// <summary>Of each neighbour, this much is generated too, for the join to slide and fade in.</summary>
    private const int ContextFrames = 10;

    /// <summary>A neighbour that is farther from the generated pitch than this, in nepers, is not followed all the way.</summary>
    private const float MaxPitchShift = 0.25f;

    private StateProsody[]? Prosody => field ??= models.Prosody?.Predict(phones);

    /// <summary>How many frames each state of the phrase would last.</summary>
    public int[] StateFrames => field ??= models.PredictDurations(phones, Prosody);

    /// <summary>Generates a run of phones, which has a recorded one on each side.</summary>
    public Stretch Generate(int first, int end)
    {
        var (states, context) = ((first * States)..(end * States), Enumerable.Repeat(ContextFrames / States, States));
        var around = (first - 1)..(end + 1);
        int[] stateFrames = [.. context, .. StateFrames[states], .. context];
        var draft = models.Generate(phones[around], stateFrames, Prosody?[((first - 1) * States)..((end + 1) * States)]);
        var hertz = draft.Pitch.Hertz;
        Bend(hertz, chosen[first - 1]!.HertzAt(chosen[first - 1]!.Unit.Frames - 1), chosen[end]!.HertzAt(0));

        var (samples, at) = (new float[hertz.Length * PitchTrack.Shift], 0);
        foreach (var block in new ParametricVoice(models).Vocode(draft)(new Perturbation(hertz.Length), new Random(first)))
        {
            var kept = Math.Min(block.Length, samples.Length - at);
            block.Span[..kept].CopyTo(samples.AsSpan(at));
            at += kept;
        }

        var surplus = ContextFrames * PitchTrack.Shift - UnitConcatenator.Margin;
        return new Stretch(samples[surplus..^surplus], hertz[ContextFrames..^ContextFrames]);
    }

    /// <summary>Shifts the contour so that it meets those of its neighbours, where they are voiced.</summary>
    private static void Bend(float[] hertz, float before, float after)
    {
        var (atStart, atEnd) = (ShiftTo(before, hertz[ContextFrames]), ShiftTo(after, hertz[^(ContextFrames + 1)]));
        for (var t = 0; t < hertz.Length; t++)
        {
            var progress = Math.Clamp((t - ContextFrames + 0.5f) / (hertz.Length - 2 * ContextFrames), 0, 1);
            hertz[t] *= MathF.Exp(float.Lerp(atStart ?? atEnd ?? 0, atEnd ?? atStart ?? 0, progress));
        }

        static float? ShiftTo(float wanted, float own) =>
            wanted > 0 && own > 0 ? Math.Clamp(MathF.Log(wanted / own), -MaxPitchShift, MaxPitchShift) : null;
    }
}
