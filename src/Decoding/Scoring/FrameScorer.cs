using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Scores the senones of one observation after another: Kaldi's decodable.</summary>
internal abstract class FrameScorer : ISenoneScorer
{
    private readonly float[] scores;
    private readonly int senones;

    private FrameScorer(int senones)
    {
        this.senones = senones;
        scores = new float[Vectors.Padded(senones)];
        Array.Fill(scores, float.MinValue);
    }

    /// <summary>For how many frames its scores stay the same.</summary>
    public virtual int FramesPerScore => NetworkInput.FramesPerStep;

    public virtual ReadOnlySpan<float> Table => scores;

    private Span<float> Scores => scores.AsSpan(0, senones);

    public static FrameScorer For(Scorer scorer, AcousticModel model, DecoderOptions options) =>
        scorer == Scorer.Jud ? new JudScorer(model.Mixtures) : new NeuralScorer(model.Tree.Senones, options);

    /// <summary>The network's own scores, with nothing added.</summary>
    public static FrameScorer OfNetwork(int senones) => new NeuralScorer(senones, DecoderOptions.Local with { GateWeight = 0 });

    public abstract void Observe(Observation frame);

    public virtual float Score(int senone) => scores[senone];

    /// <summary>Every senone's score, padded to whole vectors with the lowest number.</summary>
    /// <param name="priors">
    /// How likely each senone is. Where scores are dear, those of the unlikely that nobody has asked for are estimates.
    /// </param>
    public virtual ReadOnlySpan<float> ScoreAll(ReadOnlySpan<float> priors) => scores;

    /// <summary>
    /// In noise the senones' scores are nearly flat, and the search would find words where the gate is sure that none were said.
    /// So silence gets a bonus there.
    /// </summary>
    private sealed class NeuralScorer(int senones, DecoderOptions options) : FrameScorer(senones)
    {
        private const float MaxQuietEvidence = 4;

        public override void Observe(Observation frame)
        {
            TensorPrimitives.Multiply<float>(frame.NetworkOutput.AsSpan(0, senones), options.AcousticScale, Scores);
            var quietEvidence = Math.Clamp(options.QuietLogOdds - frame.SpeechLogOdds, 0, MaxQuietEvidence);
            Scores[SenoneTree.Silence] += options.GateWeight * quietEvidence;
        }
    }

    /// <summary>Ranks say little about loudness, so the gate's odds weigh in between speech and silence.</summary>
    private sealed class JudScorer(GaussianMixture[] mixtures) : FrameScorer(mixtures.Length)
    {
        /// <summary>What a senone that no search asked for is taken to score, from the best that one did.</summary>
        private const float UnscoredDeficit = 2.5f;
        private const float MinScoredPrior = 3e-4f;

        private readonly GaussianScorer gaussians = new(mixtures, GaussianScorer.AcousticScale);
        private float silenceBonus;

        public override int FramesPerScore => 1;

        public override ReadOnlySpan<float> Table => [];

        public override void Observe(Observation frame)
        {
            gaussians.Observe(frame.Features, frame.Variances);
            silenceBonus = -DecoderOptions.Local.GateWeight * frame.SpeechLogOdds;
        }

        public override float Score(int senone) => gaussians.Score(senone) + (senone == SenoneTree.Silence ? silenceBonus : 0);

        public override ReadOnlySpan<float> ScoreAll(ReadOnlySpan<float> priors)
        {
            for (var senone = 0; senone < priors.Length; senone++)
            {
                if (priors[senone] > MinScoredPrior)
                    gaussians.Score(senone);
            }

            gaussians.ScoresSoFar.CopyTo(Scores);
            Scores[SenoneTree.Silence] = Score(SenoneTree.Silence);
            var best = new Vector<float>(float.MinValue);
            foreach (var some in scores.AsVectors())
                best = Vector.MaxNumber(best, some);
            var estimate = new Vector<float>(best.Largest() - UnscoredDeficit);
            foreach (ref var some in scores.AsVectors())
                some = Vector.ConditionalSelect(Vector.IsNaN(some), estimate, some);
            return scores;
        }
    }
}
