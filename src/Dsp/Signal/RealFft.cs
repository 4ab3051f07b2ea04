using System.Numerics;

namespace Readback.Dsp;

/// <summary>The FFT of a real signal, through a complex one of half the size. Holds its spectrum; not thread-safe.</summary>
internal sealed class RealFft
{
    private readonly int half;
    private readonly ComplexFft fft;
    private readonly float[] cos;
    private readonly float[] sin;
    private readonly float[] mirrorReal;
    private readonly float[] mirrorImaginary;

    public RealFft(int size)
    {
        half = size / 2;
        fft = new ComplexFft(half);
        cos = [.. Enumerable.Range(0, half).Select(k => (float)Math.Cos(Math.PI * k / half))];
        sin = [.. Enumerable.Range(0, half).Select(k => (float)Math.Sin(Math.PI * k / half))];
        Real = new float[Bins];
        Imaginary = new float[Bins];
        mirrorReal = new float[Bins];
        mirrorImaginary = new float[Bins];
    }

    public int Size => 2 * half;

    public int Bins => half + 1;

    public float[] Real { get; }

    public float[] Imaginary { get; }

    /// <summary>Transforms a signal, padded with zeros to <see cref="Size"/>.</summary>
    public void Forward(ReadOnlySpan<float> signal)
    {
        var even = fft.Real;
        var odd = fft.Imaginary;
        var pairs = signal.Length / 2;
        for (var i = 0; i < pairs; i++)
        {
            even[i] = signal[2 * i];
            odd[i] = signal[2 * i + 1];
        }

        even.AsSpan(pairs).Clear();
        odd.AsSpan(pairs).Clear();
        if (signal.Length % 2 == 1)
            even[pairs] = signal[^1];

        fft.Transform();
        fft.Real.CopyTo(Real, 0);
        fft.Imaginary.CopyTo(Imaginary, 0);
        Real[half] = Real[0];
        Imaginary[half] = Imaginary[0];
        var nyquist = Real[0] - Imaginary[0];
        Untangle(1, Real, Imaginary);
        Real[half] = nyquist;
        Imaginary[half] = 0;
    }

    /// <summary>Writes the start of the signal whose spectrum is held, so that it undoes <see cref="Forward"/>.</summary>
    public void Inverse(Span<float> signal)
    {
        // Swapping the real and imaginary parts before and after turns the forward transform into the inverse.
        Untangle(-1, fft.Imaginary, fft.Real);
        fft.Transform();
        var even = fft.Imaginary;
        var odd = fft.Real;
        var scale = 1f / half;
        for (var i = 0; i < signal.Length / 2; i++)
        {
            signal[2 * i] = even[i] * scale;
            signal[2 * i + 1] = odd[i] * scale;
        }

        if (signal.Length % 2 == 1)
            signal[^1] = even[signal.Length / 2] * scale;
    }

    public void Power(Span<float> power)
    {
        for (var k = 0; k < half; k += Vector<float>.Count)
        {
            var real = new Vector<float>(Real, k);
            var imaginary = new Vector<float>(Imaginary, k);
            (real * real + imaginary * imaginary).CopyTo(power[k..]);
        }

        power[half] = Real[half] * Real[half];
    }

    /// <summary>Multiplies the spectrum held by another, which convolves their signals.</summary>
    public void MultiplyBy(RealFft other)
    {
        for (var k = 0; k < half; k += Vector<float>.Count)
        {
            var (a, b) = (new Vector<float>(Real, k), new Vector<float>(Imaginary, k));
            var (c, d) = (new Vector<float>(other.Real, k), new Vector<float>(other.Imaginary, k));
            (a * c - b * d).CopyTo(Real, k);
            (a * d + b * c).CopyTo(Imaginary, k);
        }

        Real[half] *= other.Real[half];
    }

    /// <summary>Converts between the half-size spectrum and the real signal's; the direction is 1 or -1.</summary>
    private void Untangle(float direction, float[] real, float[] imaginary)
    {
        Real.CopyTo(mirrorReal, 0);
        Imaginary.CopyTo(mirrorImaginary, 0);
        mirrorReal.AsSpan().Reverse();
        mirrorImaginary.AsSpan().Reverse();
        for (var k = 0; k < half; k += Vector<float>.Count)
        {
            var (a, b) = (new Vector<float>(Real, k), new Vector<float>(Imaginary, k));
            var (c, d) = (new Vector<float>(mirrorReal, k), new Vector<float>(mirrorImaginary, k));
            var cosine = new Vector<float>(cos, k) * direction;
            var sine = new Vector<float>(sin, k);
            ((a + c + cosine * (b + d) - sine * (a - c)) * 0.5f).CopyTo(real, k);
            ((b - d - cosine * (a - c) - sine * (b + d)) * 0.5f).CopyTo(imaginary, k);
        }
    }
}
