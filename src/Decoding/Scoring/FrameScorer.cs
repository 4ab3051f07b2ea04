using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Scores the senones of one observation after another: Kaldi's decodable.</summary>
internal abstract class FrameScorer : ISenoneScorer
{
    /// <summary>For how many frames its scores stay the same.</summary>
    public virtual int FramesPerScore => NetworkInput.FramesPerStep;

    /// <summary>Whether verification may use the frames' levels.</summary>
    public virtual bool UsesLevel => true;

    public static FrameScorer For(Scorer scorer, AcousticModel model, DecoderOptions options) => scorer switch
    {
        Scorer.Jud => new JudScorer(model.Mixtures, options),
        Scorer.Neural => new NeuralScorer(model.Tree.Senones),
        _ => new FusedScorer(model.Mixtures, options),
    };

    public abstract void Observe(Observation frame);

    public abstract float Score(int senone);

    /// <summary>Writes how far each senone is below the best, as the <see cref="AcousticHistory"/> keeps it.</summary>
    /// <returns>The best one's score.</returns>
    public abstract float WriteDeficits(Span<byte> deficits);

    /// <summary>Returns the best of the values.</summary>
    private static float Encode(ReadOnlySpan<float> values, float natsPerUnit, Span<float> scratch, Span<byte> deficits)
    {
        var best = TensorPrimitives.Max(values);
        TensorPrimitives.Subtract(best, values, scratch);
        TensorPrimitives.Multiply<float>(scratch, natsPerUnit * AcousticHistory.CodesPerNat, scratch);
        TensorPrimitives.Min<float>(scratch, byte.MaxValue, scratch);
        TensorPrimitives.ConvertTruncating<float, byte>(scratch, deficits);
        return best;
    }

    private sealed class NeuralScorer(int senones) : FrameScorer
    {
        private readonly float[] scratch = new float[senones];
        private float[] output = [];

        public override void Observe(Observation frame) => output = frame.NetworkOutput;

        public override float Score(int senone) => CausalNetwork.AcousticScale * output[senone];

        public override float WriteDeficits(Span<byte> deficits) =>
            CausalNetwork.AcousticScale * Encode(output.AsSpan(0, senones), CausalNetwork.AcousticScale, scratch, deficits);
    }

    /// <summary>Ranks say little about loudness, so the gate's odds weigh in between speech and silence.</summary>
    private sealed class JudScorer(GaussianMixture[] mixtures, DecoderOptions options) : FrameScorer
    {
        /// <summary>What a senone that no search asked for is taken to score, from the best that one did.</summary>
        private const float UnscoredDeficit = 2.5f;

        private readonly GaussianScorer gaussians = new(mixtures, options.JudWeight);
        private readonly float[] scratch = new float[mixtures.Length];
        private float silenceBonus;

        public override int FramesPerScore => 1;

        /// <summary>A server is not told them, and it is to give the same results.</summary>
        public override bool UsesLevel => false;

        public override void Observe(Observation frame)
        {
            gaussians.Observe(frame.Features, frame.Variances);
            silenceBonus = -options.GateWeight * frame.SpeechLogOdds;
        }

        public override float Score(int senone) => gaussians.Score(senone) + (senone == SenoneTree.Silence ? silenceBonus : 0);

        public override float WriteDeficits(Span<byte> deficits)
        {
            gaussians.ScoresSoFar.CopyTo(scratch);
            scratch[SenoneTree.Silence] = Score(SenoneTree.Silence);
            var unscored = TensorPrimitives.MaxNumber<float>(scratch) - UnscoredDeficit;
            foreach (ref var score in scratch.AsSpan())
                score = float.IsNaN(score) ? unscored : score;
            return Encode(scratch, 1, scratch, deficits);
        }
    }

    /// <summary>
    /// Adds to the network's score how much the Gaussians prefer a senone to the network's best, once for each step. That is
    /// bounded, and senones that are not on the network's shortlist get the bound unscored, which leaves few to score.
    /// </summary>
    private sealed class FusedScorer(GaussianMixture[] mixtures, DecoderOptions options) : FrameScorer
    {
        private readonly GaussianScorer gaussians = new(mixtures, options.FusedGaussianWeight);
        private readonly float[] scores = new float[mixtures.Length];
        private readonly float[] scratch = new float[mixtures.Length];
        private float[] output = [];
        private int best;
        private float minOutput;

        public override void Observe(Observation frame)
        {
            if (frame.StepCentre is not { } centre)
                return;
            gaussians.Observe(centre.Features, centre.Variances);
            output = frame.NetworkOutput;
            best = TensorPrimitives.IndexOfMax<float>(output.AsSpan(0, mixtures.Length));
            minOutput = output[best] - options.ShortlistWidth;
            Array.Fill(scores, float.NaN);
        }

        public override float Score(int senone)
        {
            ref var score = ref scores[senone];
            if (float.IsNaN(score))
                score = options.FusedNetworkWeight * output[senone] + Preference(senone);
            return score;
        }

        /// <summary>By the network alone, since most senones have not had their Gaussians scored.</summary>
        public override float WriteDeficits(Span<byte> deficits) => options.FusedNetworkWeight
            * Encode(output.AsSpan(0, mixtures.Length), CausalNetwork.AcousticScale, scratch, deficits);

        private float Preference(int senone)
        {
            var bound = options.FusedGaussianBound;
            return senone == best ? 0
                : output[senone] < minOutput ? -bound
                : Math.Clamp(gaussians.Score(senone) - gaussians.Score(best), -bound, bound);
        }
    }
}
