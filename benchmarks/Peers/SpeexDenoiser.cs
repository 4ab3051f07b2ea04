using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Readback.Benchmarks;

/// <summary>The noise suppressor of SpeexDSP, which stands for that of a laptop's driver, a browser or a telephone.</summary>
internal static class SpeexDenoiser
{
    private const string Library = "libspeexdsp.so.1";
    private const int FrameSamples = 2 * Timing.FrameShift;
    private const int SetNoiseSuppress = 18;
    private const int MaxAttenuationDecibels = 25;

    /// <summary>It hears the samples once beforehand, as a running device has heard the noise.</summary>
    public static float[] Denoise(float[] samples)
    {
        var state = speex_preprocess_state_init(FrameSamples, Timing.SampleRate);
        var attenuation = -MaxAttenuationDecibels;
        _ = speex_preprocess_ctl(state, SetNoiseSuppress, ref attenuation);

        var gain = 16_000 / Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples));
        var denoised = new List<float>();
        foreach (var chunk in samples.Concat(samples).Chunk(FrameSamples))
        {
            short[] frame = [.. chunk.Select(sample => (short)(gain * sample)), .. new short[FrameSamples - chunk.Length]];
            _ = speex_preprocess_run(state, frame);
            denoised.AddRange(frame.Select(sample => sample / 32768f));
        }

        speex_preprocess_state_destroy(state);

        // Its output is one frame late.
        return [.. denoised.Skip(samples.Length + FrameSamples)];
    }

    [DllImport(Library)] private static extern nint speex_preprocess_state_init(int frameSize, int sampleRate);
    [DllImport(Library)] private static extern int speex_preprocess_ctl(nint state, int request, ref int value);
    [DllImport(Library)] private static extern int speex_preprocess_run(nint state, [In, Out] short[] frame);
    [DllImport(Library)] private static extern void speex_preprocess_state_destroy(nint state);
}
