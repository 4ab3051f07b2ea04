using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Something for the verifier to listen to.</summary>
/// <param name="Words">The main talker's.</param>
/// <param name="IsUtterance">Whether they end in a phrase that could be a command, and not talk or noise.</param>
internal sealed record VerifierScene(float[] Audio, float[] Energies, AlignedWord[] Words, bool IsUtterance)
{
    private const double TalkShare = 0.07, NoiseShare = 0.1;
    private const double MildShare = 0.45;

    /// <summary>Words such as "unable" and "not" are too rare to learn from, unless they are sought out.</summary>
    private const double NegatedShare = 0.14, NegatorShare = 0.04;
    private const int MinHesitationFrames = 12, MinGapFrames = 45;
    private const float Harshness = 0.9f;

    /// <summary>The words after the last long pause. A shorter one is a hesitation.</summary>
    public string[] LastPhrase =>
    [
        .. Words.Skip(Enumerable.Range(1, Words.Length - 1).LastOrDefault(i => Words[i].Start - Words[i - 1].End >= MinGapFrames))
            .Select(word => word.Text),
    ];

    /// <summary>How many words of that phrase come before its first hesitation, or 0 if it has none.</summary>
    public int WordsBeforeHesitation => Enumerable.Range(1, LastPhrase.Length - 1).FirstOrDefault(i =>
        Words[^(LastPhrase.Length - i)].Start - Words[^(LastPhrase.Length - i + 1)].End >= MinHesitationFrames);

    public static VerifierScene Draw(Random random, SceneSampler sampler, SceneRenderer renderer)
    {
        var kind = random.NextDouble();
        var plan = kind < NoiseShare ? SceneSampler.Silent(NetworkTrainer.SceneFrames)
            : kind < NoiseShare + TalkShare ? sampler.Draw(random, NetworkTrainer.SceneFrames)
            : sampler.DrawUtterance(random, random.Chance(NegatedShare) ? word => NearMissGenerator.IsNegated(word.Text)
                : random.Chance(NegatorShare) ? word => Opposites.OfCourtesies.Contains(word.Text)
                : null);
        var energies = kind >= NoiseShare && random.Chance(MildShare)
            ? renderer.RenderMildly(random, plan)
            : renderer.Render(random, plan, Harshness);
        return new VerifierScene(
            renderer.LastAudio, energies, [.. plan.Talker.Words()], IsUtterance: kind >= NoiseShare + TalkShare);
    }

    /// <summary>Ends some frames after its last word, in the digital silence that a recogniser pads a stream with.</summary>
    public VerifierScene EndedAfter(int frames)
    {
        var end = Math.Min(Energies.Length, (Words[^1].End + frames) * MelFilterBank.Bands);
        return this with { Energies = [.. Energies[..end], .. new float[Recognizer.DrainFrames * MelFilterBank.Bands]] };
    }
}
