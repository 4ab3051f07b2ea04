using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Aligns a corpus again with a trained network. The network hears far better than the Gaussians which sounds were said, and
/// where the pauses are, but only in steps of 30 ms. So their scores are added, and the Gaussians place the boundaries.
/// </summary>
internal sealed class Realigner(AcousticModel teacher, TrainingMonitor monitor)
{
    private const int GaussianRecordings = 5000;
    private const float GaussianScale = 0.06f;

    /// <summary>Returns an alignment for each recording, or null for one that does not fit its transcript.</summary>
    /// <param name="first">The alignments to improve on.</param>
    public Alignment?[] Realign(IReadOnlyList<Recording> recordings, Alignment?[] first)
    {
        var mixtures = TrainGaussians(recordings, first);
        return monitor.Map("Aligning with the network", recordings, recording =>
        {
            var samples = recording.ToFloats();
            var (features, network) = (NormalizedCepstra.Of(samples), new NetworkScores(teacher.FrontEnd.Network, samples));
            var frames = GaussianFrames.Of(mixtures, GaussianScale, features)
                .Select((gaussians, t) => new Sum(gaussians, network, t));
            return new ForcedAligner(teacher.Tree).Align(Bootstrap.Transcribe(recording), frames);
        });
    }

    private GaussianMixture[] TrainGaussians(IReadOnlyList<Recording> recordings, Alignment?[] alignments)
    {
        var interval = 1 + recordings.Count / GaussianRecordings;
        int[] chosen = [.. Enumerable.Range(0, recordings.Count).Where(i => i % interval == 0 && alignments[i] is not null)];
        var data = Cores.Map(
            chosen,
            i => new LabelledFrames(NormalizedCepstra.Of(recordings[i].ToFloats()), alignments[i]!.Senones(teacher.Tree)));
        return MixtureTrainer.Train(data, teacher.Tree.Senones, Bootstrap.TriphoneComponents, Bootstrap.VarianceFloorShare);
    }

    private sealed class Sum(ISenoneScorer gaussians, NetworkScores network, int frame) : ISenoneScorer
    {
        public float Score(int senone) => gaussians.Score(senone) + CausalNetwork.AcousticScale * network.At(frame)[senone];
    }
}
