using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// Gathers what the network sees at each step: three frames of log-mel energies, the average spectrum and the estimated
/// noise floor, all relative to the recent loudness.
/// </summary>
internal sealed class NetworkInput
{
    public const int FramesPerStep = 3;

    /// <summary>Five spectra, padded with zeros to whole vectors.</summary>
    public const int Size = 208;

    private const int Bands = MelFilterBank.Bands;
    private const int Used = (FramesPerStep + 2) * Bands;

    // These bring typical values to a mean near 0 and a spread near 1.
    private const float Offset = 3;
    private const float Scale = 1 / 3f;

    private readonly float[] frames = new float[FramesPerStep * Bands];
    private int count;

    public LevelTracker Levels { get; } = new();

    /// <summary>Fills some steps from the band energies of a stream's frames.</summary>
    public static void Write(ReadOnlySpan<float> energies, Span<float> steps)
    {
        var input = new NetworkInput();
        for (var t = 0; t < steps.Length / Size * FramesPerStep; t++)
            input.Push(energies.Slice(t * Bands, Bands), steps.Slice(t / FramesPerStep * Size, Size));
    }

    /// <summary>Takes one frame of band energies. Every third one completes a step, which is then written.</summary>
    public bool Push(ReadOnlySpan<float> energies, Span<float> step)
    {
        Levels.Push(energies);
        energies.CopyTo(frames.AsSpan(count * Bands));
        count = (count + 1) % FramesPerStep;
        if (count > 0)
            return false;

        Levels.LogRatios(frames, step[..frames.Length]);
        Levels.AverageLogRatios(step.Slice(frames.Length, Bands));
        Levels.NoiseFloorLogRatios(step.Slice(frames.Length + Bands, Bands));
        TensorPrimitives.Add<float>(step, Offset, step);
        TensorPrimitives.Multiply<float>(step, Scale, step);
        step[Used..].Clear();
        return true;
    }
}
