using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>The changes that the caller's prosody, and a question's rise, make to what a voice would do by itself.</summary>
internal static class Delivery
{
    /// <summary>Read corpora hold too few questions to learn their tune from, so it is added by rule.</summary>
    private const float QuestionRise = 1.35f;
    private const int RiseFrames = PitchTrack.FramesPerSecond * 35 / 100;

    public static Perturbation Plan(Phrase phrase, PhoneContext[] phones, Rendition rendition)
    {
        var changes = new Perturbation(rendition.Pitch.Frames);
        var start = 0;
        foreach (var (phone, frames) in phones.Zip(rendition.PhoneFrames))
        {
            changes.Stretch.AsSpan(start, frames).Fill(1 / phone.Prosody.Rate);
            changes.Pitch.AsSpan(start, frames).Fill(phone.Prosody.Pitch);
            changes.Gain.AsSpan(start, frames).Fill(phone.Prosody.Volume);
            start += frames;
        }

        if (phrase.Rises)
            Rise(rendition.Pitch, changes.Pitch);
        return changes;
    }

    /// <summary>Bends the end of the contour up to a pitch well above the phrase's usual one, wherever it was heading.</summary>
    private static void Rise(PitchTrack pitch, float[] ratios)
    {
        var last = Array.FindLastIndex(pitch.Hertz, hertz => hertz > 0);
        var top = QuestionRise * pitch.Median;
        for (var t = Math.Max(0, last - RiseFrames); t <= last; t++)
        {
            var progress = 1 - (float)(last - t) / RiseFrames;
            ratios[t] *= pitch.Hertz[t] > 0
                ? MathF.Pow(top / pitch.Hertz[t], progress * progress * (3 - 2 * progress) * progress)
                : 1;
        }
    }
}
