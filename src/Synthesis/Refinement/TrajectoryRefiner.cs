using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// A learned postfilter: a small network that predicts how the speaker's parameters would differ from those that the HMMs
/// generated. It restores what tied states average away, such as coarticulation, the edges of stops and the effect of pitch.
/// </summary>
/// <param name="Network">Each step gives the corrections of <see cref="RefinerInput.FramesPerStep"/> frames.</param>
internal sealed record TrajectoryRefiner(
    CausalNetwork Network, Standardizer Parameters, Standardizer Corrections, float MeanLogF0)
{
    /// <summary>It refines all the parameters that come before the pitch.</summary>
    public const int Dimensions = VocoderFrame.LogF0;
    public const int Outputs = RefinerInput.FramesPerStep * VocoderFrame.Width;

    public static TrajectoryRefiner Read(BinaryReader reader) =>
        new(CausalNetwork.Read(reader), Standardizer.Read(reader), Standardizer.Read(reader), reader.ReadSingle());

    /// <summary>
    /// Corrects a draft's frames in place, as far as it is enumerated, and yields the number of each that is done.
    /// </summary>
    public IEnumerable<int> Refine(Draft draft)
    {
        var (stream, gatherer) = (new NetworkStream(Network), new RefinerInput(draft, Parameters, MeanLogF0));
        var (input, output) = (new float[RefinerInput.Size], new float[Outputs]);
        for (var frame = 0; frame < draft.Frames.Frames; frame++)
        {
            var place = frame % RefinerInput.FramesPerStep;
            if (place == 0)
            {
                gatherer.Write(frame, input);
                stream.Step(input, output);
            }

            var correction = output.AsSpan(place * VocoderFrame.Width, Dimensions);
            var values = draft.Frames[frame][..Dimensions];
            Corrections.Restore(correction);
            TensorPrimitives.Add<float>(values, correction, values);
            yield return frame;
        }
    }

    public void Write(BinaryWriter writer)
    {
        Network.Write(writer);
        Parameters.Write(writer);
        Corrections.Write(writer);
        writer.Write(MeanLogF0);
    }
}
