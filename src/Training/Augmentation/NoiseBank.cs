using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Everything that training mixes under speech: recorded noise at several speeds, generated noise and babble.</summary>
internal sealed class NoiseBank
{
    private const int ClipSamples = 12 * Timing.SampleRate;
    private static readonly int[] PlaybackRates = [11200, 13600, 16000, 19200, 24000];

    /// <summary>The shares of recorded noise, generated noise and babble.</summary>
    private readonly float[] weights = [0.5f, 0.36f, 0.14f];
    private readonly float[][][] kinds;
    private readonly float[][] roars;

    /// <param name="clips">How many clips to generate, and how many of babble to mix.</param>
    public NoiseBank(
        IReadOnlyList<float[]> recorded, IReadOnlyList<Recording> speech, Rooms rooms, int clips, TrainingMonitor monitor)
    {
        int[] seeds = [.. Enumerable.Range(0, clips)];
        kinds =
        [
            monitor.Map(
                "Varying the noise",
                [.. from noise in recorded from rate in PlaybackRates select (noise, rate)],
                item => SyntheticNoise.Normalized(Resampler.Convert(item.noise, item.rate, Timing.SampleRate))),
            monitor.Map("Generating noise", seeds, seed => KindOf(seed).Generate(RandomDraws.Numbered(seed), ClipSamples)),
            monitor.Map("Mixing babble", seeds, seed => Babble(RandomDraws.Numbered(seed), speech, rooms)),
        ];
        roars = [.. kinds[1].Where((_, seed) => KindOf(seed).IsSteady)];
        weights[0] *= Math.Sign(recorded.Count);
        Events = new SoundEvents(kinds[..2]);
    }

    public SoundEvents Events { get; }

    /// <summary>Fills the output with one to three noises, recoloured.</summary>
    public void Draw(Random random, Span<float> output)
    {
        output.Clear();
        for (var layers = 1 + random.Weighted([0.5f, 0.35f, 0.15f]); layers > 0; layers--)
        {
            var clip = random.Pick(kinds[random.Weighted(weights)]);
            NoiseMixer.AddLooped(clip, random.Next(clip.Length), random.LogBetween(0.25, 1), output);
            if (random.Chance(0.2))
                output.Reverse();
        }

        if (random.Chance(0.6))
            Biquad.Peak(random.LogBetween(150, 6000), random.LogBetween(0.3, 1.5), random.Between(-14, 14)).Apply(output);

        // Rumble that speech does not reach would otherwise use up the noise's share of the power.
        if (random.Chance(0.5))
            Biquad.HighPass(random.LogBetween(60, 300)).Apply(output);
    }

    /// <summary>Fills the output with a steady noise whose power lies where that of speech does.</summary>
    public void DrawRoar(Random random, Span<float> output)
    {
        var clip = random.Pick(roars);
        output.Clear();
        NoiseMixer.AddLooped(clip, random.Next(clip.Length), 1, output);
        Biquad.HighPass(random.LogBetween(80, 250)).Apply(output);
    }

    private static NoiseKind KindOf(int seed) => SyntheticNoise.Kinds[seed % SyntheticNoise.Kinds.Count];

    private static float[] Babble(Random random, IReadOnlyList<Recording> speech, Rooms rooms)
    {
        var babble = new float[ClipSamples];
        for (var talkers = (int)random.LogBetween(4, 24); talkers > 0; talkers--)
        {
            var gain = random.LogBetween(0.5, 1);
            for (var at = 0; at < babble.Length;)
            {
                var voice = SyntheticNoise.Normalized(random.Pick(speech).ToFloats());
                var length = Math.Min(voice.Length, babble.Length - at);
                NoiseMixer.AddLooped(voice, random.Next(voice.Length), gain, babble.AsSpan(at, length));
                at += length;
            }
        }

        if (random.Chance(0.8))
            new Convolver(Rooms.ConvolverSize).Apply(babble, rooms.Draw(random));
        return SyntheticNoise.Normalized(babble);
    }
}
