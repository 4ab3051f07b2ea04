using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Statistical parametric synthesis in the manner of HTS: context-dependent HSMMs generate spectrum, log F0 and band
/// aperiodicity for a vocoder (Ling et al. 2007).
/// </summary>
internal sealed class ParametricVoice(
    ClusteredStream spectrum, ClusteredStream aperiodicity, ClusteredStream pitch, DurationModel durations) : Voice
{
    private const int States = ClusteredStream.StatesPerPhone;

    /// <summary>Across unvoiced states the pitch is only asked to move gently, so that the contour is one line.</summary>
    private const float UnvoicedDeltaPrecision = 300;

    /// <summary>A little slower than the speaker, because averaged speech is harder to follow than real speech.</summary>
    private const float DurationStretch = 1.12f;

    private readonly float[] meanLsp = spectrum.GlobalMean(VocoderFrame.Lsp);

    public static ModelFormat Format { get; } = new("PARA", 1, "a voice");

    public ClusteredStream Spectrum => spectrum;

    public DurationModel Durations => durations;

    /// <summary>
    /// Counters over-smoothing: the LSPs move this share farther from their global mean (variance scaling), and the
    /// postfilter is as strong.
    /// </summary>
    public float PostfilterStrength { get; init; } = 0.2f;

    internal override float MeanF0Hertz => field > 0 ? field : field = MeanF0Of(pitch);

    public static ParametricVoice Read(BinaryReader reader) =>
        new(ClusteredStream.Read(reader), ClusteredStream.Read(reader), ClusteredStream.Read(reader), DurationModel.Read(reader));

    public ParametricVoice With(ClusteredStream newSpectrum, float enhancement) =>
        new(newSpectrum, aperiodicity, pitch, durations) { PostfilterStrength = enhancement };

    /// <summary>The frames of a phrase whose states last as given.</summary>
    public (float[] Frames, PitchTrack Pitch) Generate(FullContextLabel[] labels, int[] stateFrames)
    {
        var pdfs = new StatePdf[stateFrames.Length];
        var voicing = new List<bool>();
        for (var i = 0; i < pdfs.Length; i++)
        {
            var (label, state) = (labels[i / States], i % States);
            var pdf = pdfs[i] = new StatePdf(stateFrames[i]);
            var f0Pdf = pitch.For(label, state);
            pdf.Set(VocoderFrame.Spectrum, spectrum.For(label, state));
            pdf.Set(VocoderFrame.LogAperiodicity, aperiodicity.For(label, state));
            var isVoiced = f0Pdf.Weight > 0.5f;
            pdf.Set(
                VocoderFrame.Pitch,
                isVoiced ? f0Pdf : new Gaussian(0, [5, 0, 0], [1, 1 / UnvoicedDeltaPrecision, 1 / UnvoicedDeltaPrecision]));
            voicing.AddRange(Enumerable.Repeat(isVoiced, stateFrames[i]));
        }

        var frames = new MlpgSolver(pdfs).Trajectory;
        var hertz = new float[voicing.Count];
        for (var t = 0; t < hertz.Length; t++)
        {
            var frame = frames.AsSpan(t * VocoderFrame.Width, VocoderFrame.Width);
            var lsp = frame[VocoderFrame.Lsp];
            TensorPrimitives.Lerp<float>(meanLsp, lsp, 1 + PostfilterStrength, lsp);
            LspPostfilter.Apply(lsp, PostfilterStrength);
            hertz[t] = voicing[t] ? MathF.Exp(frame[VocoderFrame.LogF0]) : 0;
        }

        return (frames, new PitchTrack(hertz));
    }

    internal override PreparedPhrase Prepare(FullContextLabel[] labels)
    {
        var stateFrames = durations.Predict(labels, DurationStretch);

        // The opening silence is only a run-up for the first sound, and every frame of it delays the reply.
        stateFrames.AsSpan(0, States).Fill(1);
        var (frames, track) = Generate(labels, stateFrames);
        int[] phoneFrames = [.. stateFrames.Chunk(States).Select(label => label.Sum())];
        return new PreparedPhrase(
            track,
            phoneFrames,
            (perturbation, random) => new MixedExcitationVocoder(frames, track, perturbation, random).Render());
    }

    internal override void Save(string path) => Format.Save(path, writer =>
    {
        spectrum.Write(writer);
        aperiodicity.Write(writer);
        pitch.Write(writer);
        durations.Write(writer);
    });
}
