using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Scores the senones of one observation after another.</summary>
internal abstract class FrameScorer : ISenoneScorer
{
    public static FrameScorer For(Scorer scorer, AcousticModel model, DecoderOptions tuning) => scorer switch
    {
        Scorer.Jud => new JudScorer(model.Mixtures, tuning),
        Scorer.Neural => new NeuralScorer(),
        _ => new FusedScorer(model.Mixtures, tuning),
    };

    public abstract void Observe(Observation frame);

    public abstract float Score(int senone);

    private sealed class NeuralScorer : FrameScorer
    {
        private float[] output = [];

        public override void Observe(Observation frame) => output = frame.NetworkOutput;

        public override float Score(int senone) => CausalNetwork.AcousticScale * output[senone];
    }

    /// <summary>Ranks say little about loudness, so the gate's odds weigh in between speech and silence.</summary>
    private sealed class JudScorer(GaussianMixture[] mixtures, DecoderOptions tuning) : FrameScorer
    {
        private readonly GaussianScorer gaussians = new(mixtures, tuning.JudWeight);
        private float silenceBonus;

        public override void Observe(Observation frame)
        {
            gaussians.Observe(frame.Features, frame.Variances);
            silenceBonus = -tuning.GateWeight * frame.SpeechLogOdds;
        }

        public override float Score(int senone) => gaussians.Score(senone) + (senone == SenoneTree.Silence ? silenceBonus : 0);
    }

    /// <summary>
    /// Adds to the network's score how much the Gaussians prefer a senone to the network's favourite, once for each step.
    /// That is bounded, and senones that the network has ruled out get the bound unscored, which leaves few to score.
    /// </summary>
    private sealed class FusedScorer(GaussianMixture[] mixtures, DecoderOptions tuning) : FrameScorer
    {
        private readonly GaussianScorer gaussians = new(mixtures, tuning.FusedGaussianWeight);
        private readonly float[] scores = new float[mixtures.Length];
        private float[] output = [];
        private int favourite;
        private float minOutput;

        public override void Observe(Observation frame)
        {
            if (frame.StepCentre is not { } centre)
                return;
            gaussians.Observe(centre.Features, centre.Variances);
            output = frame.NetworkOutput;
            favourite = TensorPrimitives.IndexOfMax<float>(output.AsSpan(0, mixtures.Length));
            minOutput = output[favourite] - tuning.ShortlistWidth;
            Array.Fill(scores, float.NaN);
        }

        public override float Score(int senone)
        {
            ref var score = ref scores[senone];
            if (float.IsNaN(score))
                score = tuning.FusedNetworkWeight * output[senone] + Preference(senone);
            return score;
        }

        private float Preference(int senone)
        {
            var bound = tuning.FusedGaussianBound;
            return senone == favourite ? 0
                : output[senone] < minOutput ? -bound
                : Math.Clamp(gaussians.Score(senone) - gaussians.Score(favourite), -bound, bound);
        }
    }
}
