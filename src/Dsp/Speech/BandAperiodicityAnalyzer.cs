using System.Numerics;
using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>
/// Band aperiodicity (BAP), which WORLD gets from D4C: the share of each of five bands' power that is noise. Here it comes
/// from the coherence of the speech with itself one period later.
/// </summary>
internal sealed class BandAperiodicityAnalyzer
{
    public const int Bands = 5;

    private const int FftSize = 1024;
    private const float MinAperiodicity = 0.003f;

    /// <summary>About how alike two stretches of pure noise seem, over so few samples.</summary>
    private const float ChanceCoherence = 0.25f;

    private readonly RealFft earlier = new(FftSize);
    private readonly RealFft later = new(FftSize);
    private readonly float[] buffer = new float[FftSize];

    public static ReadOnlySpan<float> EdgesHertz => [0, 1000, 2000, 4000, 6000, 8000];

    /// <summary>Writes the log of each band's share of noise.</summary>
    public void Analyze(ReadOnlySpan<float> samples, int centre, float hertz, Span<float> logAperiodicity)
    {
        logAperiodicity.Clear();
        if (hertz <= 0)
            return;

        var period = (int)MathF.Round(Timing.SampleRate / hertz);
        Transform(samples, centre - 2 * period, 3 * period, earlier);
        Transform(samples, centre - period, 3 * period, later);
        for (var band = 0; band < Bands; band++)
        {
            var coherence = Coherence(BinOf(EdgesHertz[band]), BinOf(EdgesHertz[band + 1]));
            logAperiodicity[band] = MathF.Log(Math.Clamp((1 - coherence) / (1 - ChanceCoherence), MinAperiodicity, 1));
        }
    }

    private static int BinOf(float hertz) => (int)(hertz * FftSize / Timing.SampleRate);

    private void Transform(ReadOnlySpan<float> samples, int start, int length, RealFft fft)
    {
        var frame = buffer.AsSpan(0, length);
        samples.CopyPadded(start, frame);
        TensorPrimitives.Multiply<float>(frame, Taper.Hann(length), frame);
        fft.Forward(frame);
    }

    /// <summary>Taking the magnitude forgives the phase that rounding the period costs.</summary>
    private float Coherence(int firstBin, int endBin)
    {
        var cross = Complex.Zero;
        double earlierPower = 1e-20, laterPower = 1e-20;
        for (var bin = firstBin; bin < endBin; bin++)
        {
            var (a, b) =
                (new Complex(earlier.Real[bin], earlier.Imaginary[bin]), new Complex(later.Real[bin], later.Imaginary[bin]));
            cross += a * Complex.Conjugate(b);
            earlierPower += a.Real * a.Real + a.Imaginary * a.Imaginary;
            laterPower += b.Real * b.Real + b.Imaginary * b.Imaginary;
        }

        return (float)(cross.Magnitude / Math.Sqrt(earlierPower * laterPower));
    }
}
