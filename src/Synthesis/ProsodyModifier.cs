using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Turns the caller's rate, pitch and volume, and a question's boundary tone, into a perturbation of the predicted prosody.
/// </summary>
internal static class ProsodyModifier
{
    /// <summary>Read corpora hold too few questions to learn their tune from, so it is added by rule.</summary>
    private const float QuestionRise = 1.35f;
    private const int RiseFrames = PitchTrack.FramesPerSecond * 35 / 100;

    public static Perturbation Plan(Phrase phrase, FullContextLabel[] phones, PreparedPhrase prepared)
    {
        var perturbation = new Perturbation(prepared.Pitch.Frames);
        var start = 0;
        foreach (var (phone, frames) in phones.Zip(prepared.PhoneFrames))
        {
            perturbation.Stretch.AsSpan(start, frames).Fill(1 / phone.Prosody.Rate);
            perturbation.Pitch.AsSpan(start, frames).Fill(phone.Prosody.Pitch);
            perturbation.Gain.AsSpan(start, frames).Fill(phone.Prosody.Volume);
            start += frames;
        }

        if (phrase.Rises)
            ApplyFinalRise(prepared.Pitch, perturbation.Pitch);
        return perturbation;
    }

    /// <summary>Bends the end of the contour up to a pitch well above the phrase's usual one, wherever it was heading.</summary>
    private static void ApplyFinalRise(PitchTrack pitch, float[] ratios)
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
