using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// A voice that generates its spectrum, pitch and timing from hidden Markov models, and speaks through a vocoder.
/// </summary>
internal sealed class ParametricVoice(
    ClusteredModel spectrum, ClusteredModel aperiodicity, ClusteredModel pitch, DurationModel durations) : Voice
{
    private const int States = ClusteredModel.StatesPerPhone;

    /// <summary>Across unvoiced states the pitch is only asked to move gently, so that the contour is one line.</summary>
    private const float UnvoicedSlopePrecision = 300;

    /// <summary>A little slower than the speaker, because averaged speech is harder to follow than real speech.</summary>
    private const float Deliberation = 1.12f;

    private readonly float[] usualLines = spectrum.UsualMeans(VocoderFrame.Lines);

    public static ModelFormat Format { get; } = new("PARA", 1, "a voice");

    public ClusteredModel Spectrum => spectrum;

    public DurationModel Durations => durations;

    /// <summary>
    /// How much of what averaging has blurred is put back: lines move this share farther from their usual places, and are then
    /// sharpened as strongly.
    /// </summary>
    public float Enhancement { get; init; } = 0.2f;

    internal override float UsualHertz => UsualHertzOf(pitch);

    public static ParametricVoice Read(BinaryReader reader) =>
        new(ClusteredModel.Read(reader), ClusteredModel.Read(reader), ClusteredModel.Read(reader), DurationModel.Read(reader));

    public ParametricVoice With(ClusteredModel newSpectrum, float enhancement) =>
        new(newSpectrum, aperiodicity, pitch, durations) { Enhancement = enhancement };

    /// <summary>The frames of a phrase whose states last as given.</summary>
    public (float[] Frames, PitchTrack Pitch) Generate(PhoneContext[] phones, int[] stateFrames)
    {
        var targets = new StateTarget[stateFrames.Length];
        var voicing = new List<bool>();
        for (var i = 0; i < targets.Length; i++)
        {
            var (phone, state) = (phones[i / States], i % States);
            var target = targets[i] = new StateTarget(stateFrames[i]);
            var tone = pitch.For(phone, state);
            target.Set(VocoderFrame.Spectrum, spectrum.For(phone, state));
            target.Set(VocoderFrame.LogAperiodicity, aperiodicity.For(phone, state));
            var isVoiced = tone.Weight > 0.5f;
            target.Set(
                VocoderFrame.Pitch,
                isVoiced ? tone : new Gaussian(0, [5, 0, 0], [1, 1 / UnvoicedSlopePrecision, 1 / UnvoicedSlopePrecision]));
            voicing.AddRange(Enumerable.Repeat(isVoiced, stateFrames[i]));
        }

        var frames = new TrajectorySolver(targets).Trajectory;
        var hertz = new float[voicing.Count];
        for (var t = 0; t < hertz.Length; t++)
        {
            var frame = frames.AsSpan(t * VocoderFrame.Width, VocoderFrame.Width);
            var lines = frame[VocoderFrame.Lines];
            TensorPrimitives.Lerp<float>(usualLines, lines, 1 + Enhancement, lines);
            FormantEnhancer.Apply(lines, Enhancement);
            hertz[t] = voicing[t] ? MathF.Exp(frame[VocoderFrame.LogPitch]) : 0;
        }

        return (frames, new PitchTrack(hertz));
    }

    internal override Rendition Prepare(PhoneContext[] phones)
    {
        var stateFrames = durations.Predict(phones, Deliberation);

        // The opening silence is only a run-up for the first sound, and every frame of it delays the reply.
        stateFrames.AsSpan(0, States).Fill(1);
        var (frames, track) = Generate(phones, stateFrames);
        int[] phoneFrames = [.. stateFrames.Chunk(States).Select(phone => phone.Sum())];
        return new Rendition(track, phoneFrames, (changes, random) => new Vocoder(frames, track, changes, random).Render());
    }

    internal override void Save(string path) => Format.Save(path, writer =>
    {
        spectrum.Write(writer);
        aperiodicity.Write(writer);
        pitch.Write(writer);
        durations.Write(writer);
    });
}
