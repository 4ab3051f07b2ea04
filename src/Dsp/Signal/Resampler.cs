using MathNet.Numerics;

namespace Readback.Dsp;

/// <summary>
/// A streaming polyphase resampler with a Kaiser-windowed sinc. It passes 90% of the narrower band, rejects aliases and
/// images by over 80 dB, and keeps time: output sample n is the signal at n / outputRate, however the input is cut.
/// </summary>
internal sealed class Resampler
{
    private const double PassbandShare = 0.9;

    /// <summary>Rates with no small common ratio interpolate between this many phases.</summary>
    private const int MaxPhases = 512;

    private readonly int inputStep;
    private readonly int outputStep;
    private readonly int phases;
    private readonly int taps;
    private readonly float[] kernel = [];
    private float[] history = [];
    private float[] output = [];
    private int buffered;
    private int fraction;

    /// <param name="stopbandDecibels">Above 50. Less makes a shorter filter.</param>
    public Resampler(int inputRate, int outputRate, double stopbandDecibels = 90)
    {
        var common = (int)Euclid.GreatestCommonDivisor(inputRate, outputRate);
        inputStep = inputRate / common;
        outputStep = outputRate / common;
        if (inputRate == outputRate)
            return;

        // Kaiser's formulas for the length and shape, in cycles per input sample.
        var nyquist = 0.5 * Math.Min(1, (double)outputRate / inputRate);
        var transition = nyquist * (1 - PassbandShare);
        taps = 8 * (int)Math.Ceiling((stopbandDecibels - 7.95) / (14.36 * transition) / 8);
        phases = Math.Min(outputStep, MaxPhases);
        kernel = DesignKernel(nyquist - transition / 2, 0.1102 * (stopbandDecibels - 8.7));
        history = new float[taps];
        buffered = taps / 2 - 1;
    }

    public static float[] Convert(ReadOnlySpan<float> samples, int inputRate, int outputRate) =>
        new Resampler(inputRate, outputRate).Convert(samples);

    /// <summary>Resamples a whole signal, leaving the resampler ready for another.</summary>
    public float[] Convert(ReadOnlySpan<float> samples)
    {
        var body = Process(samples).ToArray();
        return [.. body, .. Flush()];
    }

    /// <summary>Returns all the output that the input so far determines, valid until the next call.</summary>
    public ReadOnlySpan<float> Process(ReadOnlySpan<float> samples)
    {
        if (taps == 0)
            return samples;
        if (history.Length < taps + samples.Length)
        {
            Array.Resize(ref history, taps + samples.Length);
            output = new float[(long)history.Length * outputStep / inputStep + 1];
        }

        samples.CopyTo(history.AsSpan(buffered));
        buffered += samples.Length;
        var start = 0;
        var count = 0;
        var isSilent = history.AsSpan(0, buffered).IsAllZero();
        while (start + taps <= buffered)
        {
            output[count++] = isSilent ? 0 : Interpolate(history.AsSpan(start, taps));
            start += Math.DivRem(fraction + inputStep, outputStep, out fraction);
        }

        buffered -= start;
        Array.Copy(history, start, history, 0, buffered);
        return output.AsSpan(0, count);
    }

    /// <summary>Returns the output that was waiting for later input, and starts afresh.</summary>
    public ReadOnlySpan<float> Flush()
    {
        var tail = Process(new float[taps / 2]);
        Array.Clear(history);
        buffered = taps / 2 - 1;
        fraction = 0;
        return tail;
    }

    private float Interpolate(ReadOnlySpan<float> window)
    {
        if (phases == outputStep)
            return Filter(window, fraction);
        var phase = Math.DivRem(fraction * phases, outputStep, out var rest);
        return float.Lerp(Filter(window, phase), Filter(window, phase + 1), (float)rest / outputStep);
    }

    private float Filter(ReadOnlySpan<float> window, int phase) => Vectors.Dot(window, kernel.AsSpan(phase * taps, taps));

    private float[] DesignKernel(double cutoff, double beta)
    {
        var weights = new float[(phases + 1) * taps];
        var scale = 2 * cutoff / SpecialFunctions.BesselI0(beta);
        for (var i = 0; i < weights.Length; i++)
        {
            var time = i % taps - (taps / 2 - 1) - (double)(i / taps) / phases;
            var window = SpecialFunctions.BesselI0(beta * Math.Sqrt(Math.Max(0, 1 - Math.Pow(2 * time / taps, 2))));
            weights[i] = (float)(scale * window * Trig.Sinc(2 * cutoff * time));
        }

        return weights;
    }
}
