using System.Numerics;

namespace Readback.Dsp;

/// <summary>Triangular filters, evenly spaced in mel, over the power spectrum of a frame.</summary>
internal sealed class MelFilterBank
{
    public const int Bands = 40;
    public const int FftSize = 512;

    /// <summary>The length of spectrum that <see cref="Apply"/> reads: the bins, and zeros to fill the last vector.</summary>
    public const int PaddedBins = FftSize / 2 + 16;

    private const double MinHertz = 60;
    private const double MaxHertz = 7600;
    private const double WarpKneeHertz = 4800;

    private readonly int[] firstBins = new int[Bands];
    private readonly float[][] weights = new float[Bands][];

    /// <param name="warp">Moves the filters down by this factor, so that a voice seems to come from a shorter throat.</param>
    public MelFilterBank(double warp = 1)
    {
        for (var band = 0; band < Bands; band++)
        {
            var (low, centre, high) = (EdgeBin(band, warp), EdgeBin(band + 1, warp), EdgeBin(band + 2, warp));
            firstBins[band] = (int)low + 1;
            var vectors = ((int)high - firstBins[band]) / Vector<float>.Count + 1;
            weights[band] =
            [
                .. Enumerable.Range(firstBins[band], vectors * Vector<float>.Count)
                    .Select(bin => (float)Math.Max(0, Math.Min((bin - low) / (centre - low), (high - bin) / (high - centre)))),
            ];
        }
    }

    public static MelFilterBank Standard { get; } = new();

    public void Apply(float[] power, Span<float> energies)
    {
        for (var band = 0; band < Bands; band++)
        {
            var filter = weights[band];
            var sum = Vector<float>.Zero;
            for (var i = 0; i < filter.Length; i += Vector<float>.Count)
                sum += new Vector<float>(filter, i) * new Vector<float>(power, firstBins[band] + i);
            energies[band] = Vector.Sum(sum);
        }
    }

    private static double EdgeBin(int edge, double warp)
    {
        var mel = double.Lerp(Math.Log(700 + MinHertz), Math.Log(700 + MaxHertz), edge / (Bands + 1.0));
        var hertz = Math.Exp(mel) - 700;
        var warped = hertz < WarpKneeHertz
            ? hertz / warp
            : double.Lerp(WarpKneeHertz / warp, MaxHertz, (hertz - WarpKneeHertz) / (MaxHertz - WarpKneeHertz));
        return warped * FftSize / Timing.SampleRate;
    }
}
