using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Readback.Tests;

public class SignalTests
{
    [Theory]
    [InlineData(512)]
    [InlineData(1024)]
    [InlineData(16384)]
    public void The_fft_agrees_with_an_independent_one_and_inverts(int size)
    {
        var signal = Noise(size - 3);
        Complex[] expected = [.. signal.Select(sample => new Complex(sample, 0)), 0, 0, 0];
        Fourier.Forward(expected, FourierOptions.Matlab);
        var fft = new RealFft(size);

        fft.Forward(signal);
        AssertClose(expected.Take(fft.Bins).Select(bin => (float)bin.Real), fft.Real, 1e-4f);
        AssertClose(expected.Take(fft.Bins).Select(bin => (float)bin.Imaginary), fft.Imaginary, 1e-4f);
        var back = new float[signal.Length];
        fft.Inverse(back);
        AssertClose(signal, back, 1e-6f);
    }

    [Fact]
    public void Fast_convolution_equals_the_direct_sum()
    {
        var (signal, response) = (Noise(3000), Noise(200, seed: 1));
        var expected = signal.Select((_, n) => response.Take(n + 1).Select((tap, k) => tap * signal[n - k]).Sum()).ToArray();
        new Convolver(512).Apply(signal, response);
        AssertClose(expected, signal, 1e-5f);
    }

    [Theory]
    [InlineData(8000, 3000)]
    [InlineData(11025, 1000)]
    [InlineData(44100, 7000)]
    [InlineData(44101, 7000)]
    [InlineData(192000, 440)]
    public void A_resampled_tone_keeps_its_level_and_time_with_errors_80_dB_down(int rate, int hertz)
    {
        var output = Resampler.Convert(Tone(hertz, rate, rate), rate, 16000);
        Assert.Equal(16000, output.Length);
        AssertClose(Tone(hertz, 16000)[200..^200], output[200..^200], 0.5e-4f);
    }

    [Theory]
    [InlineData(48000, 8020)]
    [InlineData(48000, 9000)]
    [InlineData(44100, 20000)]
    [InlineData(22051, 8500)]
    public void What_would_alias_is_80_dB_down(int rate, int hertz)
    {
        var input = Tone(hertz, rate, rate);
        Assert.InRange(
            Decibels.Level(Resampler.Convert(input, rate, 16000).AsSpan(200..^200)) - Decibels.Level(input), -300, -80);
    }

    [Fact]
    public void Block_size_never_changes_what_the_resampler_gives() => ForSeeds(20, random =>
    {
        var (input, rate) = (Noise(3000), random.Pick([8000, 22050, 44100, 48000]));
        var resampler = new Resampler(rate, 16000);
        var pieces = input.Chunk(random.Next(1, 500)).SelectMany(block => resampler.Process(block).ToArray()).ToList();
        pieces.AddRange(resampler.Flush());
        Assert.Equal(Resampler.Convert(input, rate, 16000), pieces);
    });

    [Fact]
    public void The_limiter_keeps_every_peak_under_its_ceiling() => ForSeeds(20, random =>
    {
        float[] samples =
        [
            .. Enumerable.Range(0, 40).SelectMany(burst => Noise(random.Next(1, 300), burst, random.LogBetween(0.01, 20))),
        ];
        new Limiter().Process(samples);
        Assert.InRange(Peak(samples), 0.5f, Limiter.Ceiling + 1e-3f);
    });

    [Fact]
    public void The_limiter_only_delays_quiet_audio()
    {
        var samples = Noise(1000);
        new Limiter().Process(samples);
        Assert.Equal(Noise(1000)[..^Limiter.Delay], samples[Limiter.Delay..]);
    }

    [Theory]
    [InlineData(60, 0.7071f)]
    [InlineData(1000, 0.7071f)]
    [InlineData(5000, 8)]
    public void A_biquad_has_its_designed_gain_at_its_own_frequency(float hertz, float q)
    {
        float[] tone = [.. Enumerable.Range(0, 32_000).Select(i => (float)Math.Sin(Math.Tau * hertz * i / Timing.SampleRate))];
        float GainOf(Biquad filter)
        {
            float[] filtered = [.. tone];
            filter.Apply(filtered);
            return Decibels.Level(filtered.AsSpan(16_000)) - Decibels.Level(tone.AsSpan(16_000));
        }

        Assert.Equal(20 * Math.Log10(q), GainOf(Biquad.LowPass(hertz, q)), 0.02);
        Assert.Equal(20 * Math.Log10(q), GainOf(Biquad.HighPass(hertz, q)), 0.02);
        Assert.Equal(-9, GainOf(Biquad.Peak(hertz, q, -9)), 0.02);
    }

    [Fact]
    public void The_fast_dot_product_is_the_sum_of_the_products_at_any_length() => Assert.All(Enumerable.Range(0, 150), length =>
    {
        var (first, second) = (Noise(length + 2, seed: 1)[2..], Noise(length + 2, seed: 2)[2..]);
        Assert.Equal(first.Zip(second, (a, b) => (double)a * b).Sum(), Vectors.Dot(first, second), tolerance: 1e-6);
    });

    [Fact]
    public void One_sample_anywhere_is_not_silence_but_a_negative_zero_is() => Assert.All(Enumerable.Range(0, 37), place =>
    {
        var samples = new float[37];
        samples[place] = -0f;
        Assert.True(samples.IsAllZero());
        samples[place] = 1e-30f;
        Assert.False(samples.IsAllZero());
    });

    [Fact]
    public void The_fast_exponential_is_within_five_parts_in_a_million() => Assert.All(
        Enumerable.Range(-390, 1100).Select(tenths => tenths / 10f), x =>
            Assert.Equal(1, Vectors.Exp(new Vector<float>(x))[0] / Math.Exp(x), 5e-6 * Math.Max(1, Math.Abs(x) / 10)));
}
