using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Statistical parametric synthesis in the manner of HTS: context-dependent HSMMs generate spectrum, log F0 and band
/// aperiodicity for a vocoder (Ling et al. 2007). Two small networks refine what they generate.
/// </summary>
internal sealed class ParametricVoice(ParametricModels models) : Voice
{
    private const int States = ClusteredStream.StatesPerPhone;

    public static ModelFormat Format { get; } = new("PARA", 2, "a voice");

    public ParametricModels Models => models;

    internal override float MeanF0Hertz => field > 0 ? field : field = MeanF0Of(models.Pitch);

    public static ParametricVoice Read(BinaryReader reader, int version) => new(ParametricModels.Read(reader, version));

    internal override PreparedPhrase Prepare(FullContextLabel[] labels)
    {
        var predicted = models.Prosody?.Predict(labels);
        var stateFrames = models.PredictDurations(labels, predicted);

        // The opening silence is only a run-up for the first sound, and every frame of it delays the reply.
        stateFrames.AsSpan(0, States).Fill(1);
        var draft = models.Generate(labels, stateFrames, predicted);
        models.Enhancement?.Widen(draft.Pitch);
        return new PreparedPhrase(draft.Pitch, [.. stateFrames.Chunk(States).Select(label => label.Sum())], Vocode(draft));
    }

    /// <inheritdoc cref="PreparedPhrase.Render"/>
    internal Func<Perturbation, Random, IEnumerable<Memory<float>>> Vocode(Draft draft)
    {
        var frames = new LazyFrames(draft.Frames, models.Finish(draft).GetEnumerator());
        return (perturbation, random) => new MixedExcitationVocoder(frames, draft.Pitch, models.Pulse, perturbation, random)
        {
            Filter = new LspFilter { Grid = models.Enhancement?.Grid ?? FrequencyGrid.Mel },
        }.Render();
    }

    internal override void Save(string path) => Format.Save(path, models.Write);

    /// <summary>Finishes each frame when it is first read, so that the first sound waits for only a few.</summary>
    private sealed class LazyFrames(ParameterTrack frames, IEnumerator<int> finishing) : IFrameSource
    {
        private int finished;

        public Span<float> this[int frame]
        {
            get
            {
                while (finished <= frame && finishing.MoveNext())
                    finished++;
                return frames[frame];
            }
        }
    }
}
