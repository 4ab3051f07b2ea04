using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>The orders, put through what real use does to speech.</summary>
internal static class Robustness
{
    public static void Run()
    {
        var rooms = DevData.Rooms();
        Report.Table("Orders", "Right (%)");
        Row("In 9 rooms that training did not use", (x, i) => Reverberate(x, rooms[i % rooms.Length]));
        Row("Gain of -40 dB, at 16 bits", (x, _) => Array.ConvertAll(x, sample => MathF.Round(sample * 327.68f) / 32768));
        Row("Driven 20 dB into clipping", (x, _) => Clip(x));
        Row("Telephone band", (x, _) => Telephone(x));
        Row("Noise at 12 dB that starts or stops in mid-order", (x, i) => HalfNoisy(x, i));
        Row("Noise at 6 dB, and then Speex's noise suppressor", (x, _) => SpeexDenoiser.Denoise(x), DevData.OrdersInNoise(6));
        Row("Cut so that the first word is at the very start", (x, _) => x[SpeedTrials.Audible(x).Start..]);
        Row("0.7 s after a bang 35 dB louder (synthetic)", AfterBang);
        Row("Restyled as angry, first formant 12% up (synthetic)", Angry);

        // One recogniser for a few orders, each after a long wait.
        var sparse = DevData.Orders[..4].With((x, i) =>
            [.. SyntheticNoise.White(new Random(i), 600 * Timing.SampleRate).Select(hiss => i % 2 * 1e-4f * hiss), .. x]);
        Report.Row(
            $"After ten minutes of silence ({sparse.Length} orders)",
            Report.Percent(Contender.Default.Run("coffee", sparse).Total.Accuracy));

        var accented = DevData.Load("accent-dev.tsv");
        var sentences = Grammar.Parse($"public <sentence> = {string.Join(" | ", accented.Select(test => test.Truth.Text))};");
        Report.Row(
            $"Learners' accents, one of {accented.Length} sentences",
            Report.Percent(new Evaluator(sentences, DevData.Options).Run(accented).Accuracy));

        static void Row(string name, Func<float[], int, float[]> change, TestCase[]? orders = null) => Report.Row(
            name, Report.Percent(Contender.Default.Run("coffee", (orders ?? DevData.Orders).With(change)).Total.Accuracy));
    }

    public static float[] Reverberate(float[] samples, float[] room)
    {
        var level = Decibels.Level(samples);
        new Convolver(Rooms.ConvolverSize).Apply(samples, room);
        TensorPrimitives.Multiply<float>(samples, Decibels.ToAmplitude(level - Decibels.Level(samples)), samples);
        return samples;
    }

    public static float[] Angry(float[] samples, int seed) =>
        new Restyler(StyleSet.Learned, SpeakingStyle.Angry, seed)
        {
            Draws = 1,
            Intensity = 1.15f,
            FormantShift = 1.12f,
        }.Restyle(samples).Samples;

    public static float[] Clip(float[] samples)
    {
        var gain = 10 / Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples));
        return Array.ConvertAll(samples, sample => Math.Clamp(gain * sample, -1, 1));
    }

    public static float[] Telephone(float[] samples)
    {
        Biquad.HighPass(300).Apply(samples);
        Biquad.HighPass(300).Apply(samples);
        return Resampler.Convert(Resampler.Convert(samples, Timing.SampleRate, 7200), 7200, Timing.SampleRate);
    }

    private static float[] AfterBang(float[] samples, int i)
    {
        var speech = samples[SpeedTrials.Audible(samples).Start..];
        var bang = SyntheticNoise.White(new Random(i), Timing.Samples(1));
        Biquad.LowPass(1500).Apply(bang);
        var gain = Decibels.ToAmplitude(Decibels.Level(speech) - Decibels.Level(bang) + 35);
        var decaying = bang.Select((sample, t) => gain * sample * Decibels.ToAmplitude(-100f * t / Timing.SampleRate));
        return [.. samples[..Timing.Samples(0.2)], .. decaying.Take(Timing.Samples(0.7)), .. speech];
    }

    private static float[] HalfNoisy(float[] samples, int i)
    {
        var noisy = NoiseMixer.Mix(samples, DevData.Noises[i % DevData.Noises.Length], 12, SnrMeasure.Peak, new Random(i));
        var speech = SpeedTrials.Audible(samples);
        var middle = (speech.Start.Value + speech.End.Value) / 2;
        return i % 2 == 0 ? [.. samples[..middle], .. noisy[middle..]] : [.. noisy[..middle], .. samples[middle..]];
    }
}
