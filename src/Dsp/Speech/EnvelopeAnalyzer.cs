using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>
/// Estimates a spectral envelope with no trace of the harmonics or of where in the period the frame fell, by the method of
/// WORLD's CheapTrick (Morise 2015): a window three periods long, smoothing over two thirds of F0, then liftering.
/// </summary>
internal sealed class EnvelopeAnalyzer
{
    public const int Bins = FftSize / 2 + 1;

    private const int FftSize = 1024;
    private const float UnvoicedHertz = 250;

    /// <summary>CheapTrick's q1, which restores the peaks that smoothing lowered.</summary>
    private const float SpectralRecovery = -0.09f;

    /// <summary>The floor of the power spectrum: about the rounding noise of 16-bit audio.</summary>
    private const float MinPower = 1e-10f;

    private readonly RealFft fft = new(FftSize);
    private readonly float[] buffer = new float[FftSize];
    private readonly float[] power = new float[Bins];
    private readonly double[] cumulativePower = new double[2 * Bins];

    /// <summary>The log of the power of the signal that an envelope describes.</summary>
    public static float LogMeanPower(ReadOnlySpan<float> logPower)
    {
        Span<float> power = stackalloc float[logPower.Length];
        TensorPrimitives.Exp(logPower, power);
        return MathF.Log(TensorPrimitives.Sum<float>(power) / power.Length);
    }

    /// <summary>Writes the log of the power spectrum, whose mean over the bins is the signal's power.</summary>
    public void Analyze(ReadOnlySpan<float> samples, int centre, float hertz, Span<float> logPower)
    {
        var isVoiced = hertz > 0;
        hertz = isVoiced ? hertz : UnvoicedHertz;
        MeasurePower(samples, centre, (int)(3 * Timing.SampleRate / hertz));
        var harmonicBins = hertz * FftSize / Timing.SampleRate;
        if (isVoiced)
            CorrectDc(harmonicBins);
        Smooth(harmonicBins * 2 / 3, logPower);
        TensorPrimitives.Log<float>(logPower, logPower);
        Lifter(hertz, logPower);
    }

    private void MeasurePower(ReadOnlySpan<float> samples, int centre, int length)
    {
        var window = Taper.Hann(length);
        var frame = buffer.AsSpan(0, length);
        samples.CopyPadded(centre - length / 2, frame);
        TensorPrimitives.Subtract<float>(
            frame, TensorPrimitives.Dot<float>(frame, window) / TensorPrimitives.Sum<float>(window), frame);
        TensorPrimitives.Multiply<float>(frame, window, frame);
        fft.Forward(frame);
        fft.Power(power);
        TensorPrimitives.Divide<float>(power, TensorPrimitives.SumOfSquares<float>(window), power);
    }

    /// <summary>There is no harmonic at 0 Hz, and the hole that it leaves is no part of the envelope.</summary>
    private void CorrectDc(float harmonicBins)
    {
        power.CopyTo(buffer, 0);
        for (var bin = 0; bin < harmonicBins; bin++)
            power[bin] += buffer.At(harmonicBins - bin);
    }

    private void Smooth(float width, Span<float> smoothed)
    {
        var margin = (int)width + 2;
        for (var i = 0; i < Bins + 2 * margin; i++)
            cumulativePower[i + 1] = cumulativePower[i] + power[Bins - 1 - Math.Abs(Bins - 1 - Math.Abs(i - margin))];
        for (var bin = 0; bin < Bins; bin++)
            smoothed[bin] = (float)(Below(margin + bin + 0.5 + width / 2) - Below(margin + bin + 0.5 - width / 2)) / width
                + MinPower;

        double Below(double place) =>
            double.Lerp(cumulativePower[(int)place], cumulativePower[(int)place + 1], place - (int)place);
    }

    private void Lifter(float hertz, Span<float> logPower)
    {
        logPower.CopyTo(fft.Real);
        Array.Clear(fft.Imaginary);
        fft.Inverse(buffer);

        var step = MathF.PI * hertz / Timing.SampleRate;
        var sines = power.AsSpan(1);
        for (var i = 0; i < sines.Length; i++)
            sines[i] = step * (i + 1);
        TensorPrimitives.Sin<float>(sines, sines);
        for (var lag = 1; lag < Bins; lag++)
            buffer[FftSize - lag] = buffer[lag] *=
                power[lag] / (step * lag) * (1 - 4 * SpectralRecovery * power[lag] * power[lag]);

        fft.Forward(buffer);
        fft.Real.CopyTo(logPower);
    }
}
