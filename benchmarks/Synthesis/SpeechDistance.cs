using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>
/// How far a copy is from a recording, frame by frame. None of it uses the vocoder's own analysis but the pitch.
/// </summary>
internal sealed class SpeechDistance(float[] real, float[] copy)
{
    private const int FftSize = 1024;
    private const int MelBands = 48;

    /// <summary>Power that is this many decibels under the recording's mean counts as none.</summary>
    private const float Range = 60;

    private readonly PitchTrack pitch = PitchTracker.Track(real);
    private readonly float floor = Decibels.MeanPower(real) * Decibels.ToAmplitude(-2 * Range);

    /// <summary>The mean absolute difference of the spectrograms in decibels, over windows of 8, 20 and 64 ms.</summary>
    public double MultiResolution() => ((int[])[128, 320, 1024]).Average(window => Distance(window, power => power));

    /// <summary>The same over mel bands and 20 ms windows, which is nearer to what is heard.</summary>
    public double Mel() => Distance(320, PoolByMel);

    /// <summary>The copy's harmonic-to-noise ratio less the recording's, in decibels, in one band of each voiced frame.</summary>
    public IEnumerable<double> HarmonicityErrors(float lowHertz, float highHertz)
    {
        var (realBand, copyBand) = (BandPass(real), BandPass(copy));
        return VoicedFrames().Select(t => Harmonicity(copyBand, t) - Harmonicity(realBand, t));

        float[] BandPass(float[] samples)
        {
            float[] band = [.. samples];
            foreach (var filter in (Biquad[])[Biquad.HighPass(lowHertz), Biquad.LowPass(highHertz)])
            {
                for (var order = 0; order < 4; order++)
                    filter.Apply(band);
            }

            return band;
        }
    }

    /// <summary>How well the shape of a period of the copy correlates with the recording's, at the best shift.</summary>
    public double PeriodSimilarity() => VoicedFrames().Average(t =>
    {
        var (centre, period) = (t * PitchTrack.Shift, (int)(Timing.SampleRate / pitch.Hertz[t]));
        var match = PitchMarks.BestMatch(real, centre, copy, centre, period / 2 + 1, 2 * period);
        return TensorPrimitives.CosineSimilarity(Excerpt(real, centre, 2 * period), Excerpt(copy, match, 2 * period));
    });

    private static float[] Excerpt(float[] samples, int centre, int length)
    {
        var excerpt = new float[length];
        samples.CopyPadded(centre - length / 2, excerpt);
        return excerpt;
    }

    private static float[] PoolByMel(float[] power)
    {
        var bands = new float[MelBands + 2];
        for (var bin = 0; bin < power.Length; bin++)
        {
            var place = (float)(FrequencyWarp.Apply(Math.Tau * bin / FftSize, FrequencyWarp.Mel) / Math.PI * MelBands);
            bands[(int)place] += power[bin] * (1 - place % 1);
            bands[(int)place + 1] += power[bin] * (place % 1);
        }

        return bands[1..MelBands];
    }

    private IEnumerable<int> VoicedFrames() => Enumerable.Range(0, pitch.Frames).Where(t => t % 2 == 0 && pitch.Hertz[t] > 0);

    /// <summary>From the peak of the normalised autocorrelation near the period, as in Praat (Boersma 1993).</summary>
    private double Harmonicity(float[] band, int t)
    {
        var (centre, period) = (t * PitchTrack.Shift, (int)(Timing.SampleRate / pitch.Hertz[t]));
        var earlier = Excerpt(band, centre - period / 2, 2 * period);
        var peak = Enumerable.Range(period - period / 10, period / 5 + 1)
            .Max(lag => TensorPrimitives.CosineSimilarity(earlier, Excerpt(band, centre - period / 2 + lag, 2 * period)));
        peak = peak > 0.01f ? Math.Min(peak, 0.999f) : 0.01f;
        return Decibels.FromPower(peak / (1 - peak));
    }

    private double Distance(int window, Func<float[], float[]> pool)
    {
        var fft = new RealFft(FftSize);
        return Enumerable.Range(0, pitch.Frames / 2).Average(
            t => Levels(real, 2 * t).Zip(Levels(copy, 2 * t), (a, b) => Math.Abs(a - b)).Average());

        IEnumerable<float> Levels(float[] samples, int t)
        {
            var (frame, power) = (Excerpt(samples, t * PitchTrack.Shift, window), new float[fft.Bins]);
            TensorPrimitives.Multiply<float>(frame, Taper.Hann(window), frame);
            fft.Forward(frame);
            fft.Power(power);
            var scale = 1 / TensorPrimitives.SumOfSquares<float>(Taper.Hann(window));
            return pool(power).Select(value => Decibels.FromPower(scale * value + floor));
        }
    }
}
