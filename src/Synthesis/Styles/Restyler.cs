using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Puts anyone's neutral speech into a style, drawing again while the classifier still takes it for neutral.</summary>
internal sealed class Restyler(StyleSet styles, SpeakingStyle style, int seed)
{
    public const int MaxDraws = 10;

    private readonly Random random = RandomDraws.Numbered(seed);

    public float Intensity { get; init; } = 1;

    /// <summary>Only full intensity is meant to convince, so only then is a draw ever refused.</summary>
    public int Draws { get; init; } = MaxDraws;

    /// <inheritdoc cref="Perturbation.FormantShift"/>
    public float FormantShift { get; init; } = 1;

    /// <summary>Restyles a recording of any length, a passage at a time.</summary>
    public SpeechReader Restyle(IEnumerable<float[]> passages) =>
        new(passages.Select(passage => Restyle(passage).Samples.AsMemory()));

    /// <summary>What has no voice in it, such as silence, noise or a whisper, comes back as it was.</summary>
    public (float[] Samples, Perturbation Changes) Restyle(float[] samples)
    {
        var pitch = PitchTracker.Track(samples);
        var best = (Samples: samples, Changes: new Perturbation(pitch.Frames));
        if (style is SpeakingStyle.Neutral or SpeakingStyle.Auto || Intensity == 0
            || pitch.VoicedFrames < EffortFeatures.MinVoicedFrames)
            return best;

        var draws = Intensity < 1 ? 1 : Draws;
        var bestEvidence = float.NegativeInfinity;
        for (var draw = 0; draw < draws && bestEvidence <= 0; draw++)
        {
            var changes = new Perturbation(pitch.Frames) { FormantShift = FormantShift };
            styles[style].Draw(pitch, Intensity, random, changes);
            float[] restyled =
            [
                .. new ResidualEditor(samples, pitch, changes, random).Render().SelectMany(block => block.ToArray()),
            ];
            var evidence = draws > 1 && EffortFeatures.Of(restyled, PitchTracker.Track(restyled)) is { } features
                ? styles.Classifier.Evidence(features, style)
                : float.MinValue;
            if (evidence > bestEvidence)
                (best, bestEvidence) = ((restyled, changes), evidence);
        }

        return best;
    }
}
