using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A recording that has been through a model's front end, to be aligned with one graph after another.</summary>
internal sealed class ObservedRecording
{
    private readonly AcousticModel model;
    private readonly Observation[] frames;

    public ObservedRecording(AcousticModel model, float[] samples)
    {
        this.model = model;
        float[] output = [];
        frames =
        [
            .. new FrontEnd(model.FrontEnd).ObserveRecording(samples)
                .Select(
                    (frame, i) => frame.Copy(i % NetworkInput.FramesPerStep > 0 ? output : output = [.. frame.NetworkOutput])),
        ];
    }

    /// <summary>How many frames the gate takes for speech.</summary>
    public int SpeechFrames => frames.Count(frame => frame.IsSpeech);

    /// <inheritdoc cref="Trellis.ForwardBackward"/>
    public GraphFit? Align(SearchGraph graph, float beam, Func<int, bool> isFinal, Scorer kind = Scorer.Fused)
    {
        var scorer = FrameScorer.For(kind, model, DecoderOptions.Local);
        return new Trellis(graph, beam).ForwardBackward(frames.Select(Observe), isFinal);

        ISenoneScorer Observe(Observation frame)
        {
            scorer.Observe(frame);
            return scorer;
        }
    }
}
