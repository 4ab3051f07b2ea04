using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Makes each phone of a phrase longer or shorter by itself. Accents differ in rhythm as much as in sounds: many give a weak
/// vowel its full length, and clip a long one.
/// </summary>
internal static class RhythmPerturbation
{
    /// <summary>Standard deviations of the logarithm of a phone's stretch.</summary>
    private const float VowelSpread = 0.3f, ConsonantSpread = 0.15f;

    /// <summary>The result holds no words.</summary>
    public static Clip Apply(Random random, Clip phrase)
    {
        var (recording, frame) = (phrase.Source.Recording, 0);
        var original = recording.ToFloats(phrase.FirstFrame, phrase.Frames);

        // For each hop of the result, the sample of the original that it is to begin near.
        List<int> sources = [];
        var phones = Array.ConvertAll(phrase.Phones, phone =>
        {
            var spread = phone.Phone == Phone.Silence ? 0 : phone.Phone.IsVowel() ? VowelSpread : ConsonantSpread;
            var stretch = MathF.Exp(spread * Math.Clamp(random.Gaussian(), -2, 2));
            return phone with
            {
                First = Stretch(phone.First, stretch),
                Second = Stretch(phone.Second, stretch),
                Third = Stretch(phone.Third, stretch),
            };
        });

        var stretched = Wsola.Stretch([.. original, .. new float[2 * Timing.FrameShift]], sources);
        return Clip.OfSamples(recording, stretched, phones);

        int Stretch(int frames, float stretch)
        {
            var count = frames == 0 ? 0 : Math.Max(1, (int)(frames * stretch + random.NextSingle()));
            for (var i = 0; i < count; i++)
                sources.Add(frame * Timing.FrameShift + i * frames * Timing.FrameShift / count);
            frame += frames;
            return count;
        }
    }
}
