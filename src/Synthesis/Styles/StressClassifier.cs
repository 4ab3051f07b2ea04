using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Tells which style speech is in, by a linear discriminant over its <see cref="VocalEffortFeatures"/>.</summary>
/// <param name="Weights">For each stressed style; with its offset they give the log-likelihood ratio against neutral.</param>
/// <param name="LogPriors">For each stressed style, against neutral.</param>
internal sealed record StressClassifier(float[][] Weights, float[] Offsets, float[] LogPriors)
{
    public static StressClassifier Read(BinaryReader reader) =>
        new(reader.ReadEach(BinaryArrays.ReadArray<float>), reader.ReadArray<float>(), reader.ReadArray<float>());

    /// <summary>
    /// The likeliest of the four styles. Each passage counts by its voiced length; without any voice, it is neutral.
    /// </summary>
    public SpeakingStyle Classify(IEnumerable<float[]> passages)
    {
        var sum = new float[VocalEffortFeatures.Count];
        var voiced = 0;
        foreach (var passage in passages)
        {
            var pitch = PitchTracker.Track(passage);
            if (VocalEffortFeatures.Of(passage, pitch) is not { } features)
                continue;
            TensorPrimitives.MultiplyAdd<float>(features, pitch.VoicedFrames, sum, sum);
            voiced += pitch.VoicedFrames;
        }

        return voiced == 0 ? SpeakingStyle.Neutral : Classify([.. sum.Select(total => total / voiced)]);
    }

    public SpeakingStyle Classify(float[] features)
    {
        var (odds, style) =
            StyleSet.Stressed.Select((style, i) => (LogLikelihoodRatio(features, style) + LogPriors[i], style)).Max();
        return odds > 0 ? style : SpeakingStyle.Neutral;
    }

    /// <summary>Positive if the speech is likelier in a style than neutral: the paper's pairwise decision.</summary>
    public float LogLikelihoodRatio(float[] features, SpeakingStyle style)
    {
        var i = Array.IndexOf(StyleSet.Stressed, style);
        return TensorPrimitives.Dot<float>(Weights[i], features) + Offsets[i];
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteEach(Weights, writer.WriteArray);
        writer.WriteArray(Offsets);
        writer.WriteArray(LogPriors);
    }
}
