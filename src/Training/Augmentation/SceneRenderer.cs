using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Multi-condition augmentation: performs a plan with a fresh draw of voice, room, noise and channel, and returns what the
/// front end hears. One for each thread.
/// </summary>
internal sealed class SceneRenderer(NoiseBank noises, Rooms rooms)
{
    private const int FadeSamples = 80;

    /// <summary>Of the noises, those like a cockpit's: steady, broad and nearly as loud as the speech.</summary>
    private const double RoarShare = 0.13;

    /// <summary>Of the microphones and telephones, those with noise suppression.</summary>
    private const double SuppressedShare = 0.15;

    /// <summary>
    /// Speech that follows a slammed door is as far under the recent loudness as a talker who is to be ignored.
    /// </summary>
    private const double BangShare = 0.035;

    private const double FormantWarpShare = 0.35;

    /// <summary>Of the change of speed. Aliases this weak are lost in the speech that they come with.</summary>
    private const double StopbandDecibels = 51;

    /// <summary>Vocal tract length perturbation (Jaitly and Hinton 2013).</summary>
    private static readonly MelFilterBank[] VocalTracts =
    [
        .. Enumerable.Range(-5, 13).Select(step => new MelFilterBank(1 + 0.02 * step)),
    ];

    private readonly Convolver convolver = new(Rooms.ConvolverSize);
    private readonly ChannelSimulator channel = new();
    private readonly MelAnalyzer analyzer = new(MelFilterBank.Standard);
    private readonly Dictionary<int, Resampler> resamplers = [];
    private float[] noise = [];

    /// <summary>The samples of the last scene, before the changes that are made to its spectrum.</summary>
    public float[] LastAudio { get; private set; } = [];

    /// <summary>Returns the band energies of each of the plan's frames.</summary>
    /// <param name="harshness">From 0 to 1: how low the signal-to-noise ratio may fall.</param>
    public float[] Render(Random random, ScenePlan plan, float harshness = 1)
    {
        var audio = Speak(random, plan, plan.Talker);
        var reverberantShare = plan.Channel == ChannelKind.Radio ? 0.1 : plan.IsNumbers ? 0.25 : 0.48;
        var isReverberant = plan.Talker.Excerpts.Count > 0 && random.Chance(reverberantShare);
        if (isReverberant)
            convolver.Apply(audio, rooms.Draw(random));
        var speechPower = SpeechPower(audio, plan);

        // A hard room, a radio or a second talker is trouble enough without the worst of the noise.
        var minSnr = float.Lerp(15, isReverberant || plan.Channel == ChannelKind.Radio ? 0 : -7, harshness);
        if (plan.Interferer is not null)
        {
            var ratio = AddInterferer(random, plan, speechPower, audio);
            minSnr = plan.InterfererLeads ? ratio + 6 : minSnr + 5;
        }

        if (random.Chance(plan.Talker.Excerpts.Count == 0 ? 0.65 : 0.1))
        {
            AddEvents(random, noises.Events.Draw(random, audio.Length), audio, speechPower, random.Between(-12, 6));
            minSnr += 15;
        }
        else if (random.Chance(BangShare))
        {
            AddEvents(random, noises.Events.DrawOne(random, audio.Length), audio, speechPower, random.Between(12, 36));
            minSnr += 10;
        }

        AddNoise(random, audio, speechPower, minSnr, isCertain: plan.Talker.Excerpts.Count == 0);
        channel.Transmit(random, audio, plan);

        var energies = Analyze(random, audio, warpedShare: 0.6);
        if (random.Chance(FormantWarpShare))
            SpectralAugmentation.WarpFormants(random, energies);
        if (plan.Channel != ChannelKind.Radio && random.Chance(SuppressedShare))
            SpectralAugmentation.SuppressNoise(random, energies);
        SpectralAugmentation.Colour(random, energies);
        if (random.Chance(plan.Channel == ChannelKind.Wideband ? 0.06 : 0.35))
            SpectralAugmentation.QuantizeEnvelope(random, energies);
        SpectralAugmentation.MaskBands(random, energies);
        return energies;
    }

    /// <summary>The same in a dry room, with a good microphone and little or no noise.</summary>
    public float[] RenderMildly(Random random, ScenePlan plan)
    {
        var audio = Speak(random, plan, plan.Talker);
        if (plan.Interferer is not null)
            AddInterferer(random, plan, SpeechPower(audio, plan), audio);
        Array.Resize(ref noise, audio.Length);
        noises.Draw(random, noise);
        var gain = Decibels.ToAmplitude(-Decibels.Level(noise) - random.Between(plan.InterfererLeads ? 30 : 15, 60));
        TensorPrimitives.MultiplyAdd<float>(noise, gain, audio, audio);
        return Analyze(random, audio, warpedShare: 0.3);
    }

    private static float SpeechPower(float[] audio, ScenePlan plan)
    {
        var speechFrames = plan.Senones.Length - plan.Senones.AsSpan().Count(SenoneTree.Silence);
        return speechFrames == 0 ? 1 : TensorPrimitives.SumOfSquares<float>(audio) / (speechFrames * Timing.FrameShift);
    }

    private static void FadeEnds(float[] phrase)
    {
        for (var i = 0; i < FadeSamples; i++)
        {
            phrase[i] *= (float)i / FadeSamples;
            phrase[^(i + 1)] *= (float)i / FadeSamples;
        }
    }

    /// <summary>A speaker runs out of breath or turns away, and must not then be taken for a quieter talker.</summary>
    private static void TrailOff(float[] phrase, int samples, float decibels)
    {
        var (gain, factor) = (1f, Decibels.ToAmplitude(-decibels / samples));
        foreach (ref var sample in phrase.AsSpan(Math.Max(0, phrase.Length - samples)))
            sample *= gain *= factor;
    }

    private float[] Analyze(Random random, float[] audio, double warpedShare)
    {
        analyzer.Filters = random.Chance(warpedShare) ? random.Pick(VocalTracts) : MelFilterBank.Standard;
        LastAudio = audio;
        return analyzer.Analyze(audio);
    }

    private float[] Speak(Random random, ScenePlan plan, SpeechTrack track)
    {
        var length = (plan.Senones.Length - 1) * Timing.FrameShift + Timing.FrameLength;
        var audio = Splice(random, track, (int)(length * track.Rate), plan.IsNumbers);
        if (track.TempoPercent != 100)
            audio = Wsola.Stretch(audio, track.TempoPercent / 100.0);
        if (track.SpeedPercent != 100)
        {
            if (!resamplers.TryGetValue(track.SpeedPercent, out var resampler))
                resamplers[track.SpeedPercent] = resampler = new Resampler(track.SpeedPercent, 100, StopbandDecibels);
            audio = resampler.Convert(audio);
        }

        Array.Resize(ref audio, length);
        return audio;
    }

    private float[] Splice(Random random, SpeechTrack track, int length, bool isNumbers)
    {
        var audio = new float[length];

        // Behind a squelch or a noise gate, the hiss comes and goes with the words.
        var gatedHiss = random.Chance(0.2) ? Decibels.ToAmplitude(-random.Between(15, 40)) : 0;
        var isSquelched = random.Chance(isNumbers ? 0.45 : 0.08);
        var isRelayed = isNumbers && random.Chance(0.3);
        foreach (var (clip, frame) in track.Excerpts)
        {
            var at = Math.Min(length, (int)Timing.FirstSampleOf(frame));
            var phrase = SyntheticNoise.Normalized(clip.Source.Recording.ToFloats(clip.FirstFrame, clip.Frames));
            if ((isSquelched || isRelayed) && random.Chance(0.6))
                channel.LimitBand(random, phrase);
            ChannelSimulator.AddHiss(random, gatedHiss, phrase);
            if (isSquelched)
                ChannelSimulator.Squelch(phrase, random.Between(10, 32));
            FadeEnds(phrase);
            if (random.Chance(0.25))
                TrailOff(phrase, Timing.Samples(random.Between(0.3, 1.2)), random.Between(3, 16));
            var gain = Decibels.ToAmplitude(2.5f * random.Gaussian());
            TensorPrimitives.Multiply<float>(phrase.AsSpan(0, Math.Min(length - at, phrase.Length)), gain, audio.AsSpan(at));
        }

        return audio;
    }

    /// <summary>Returns how many decibels down it is.</summary>
    private float AddInterferer(Random random, ScenePlan plan, float speechPower, float[] audio)
    {
        var other = Speak(random, plan, plan.Interferer!);
        if (random.Chance(0.4))
            convolver.Apply(other, rooms.Draw(random));
        var ratio = random.Between(10, 22);
        var gain = MathF.Sqrt(speechPower / (Decibels.MeanPower(other) + 1e-12f)) * Decibels.ToAmplitude(-ratio);
        TensorPrimitives.MultiplyAdd<float>(other, gain, audio, audio);
        return ratio;
    }

    /// <param name="decibels">Over the speech.</param>
    private void AddEvents(Random random, float[] events, float[] audio, float speechPower, float decibels)
    {
        if (random.Chance(0.6))
        {
            var level = Decibels.Level(events);
            convolver.Apply(events, rooms.Draw(random));
            speechPower *= MathF.Pow(Decibels.ToAmplitude(level - Decibels.Level(events)), 2);
        }

        var gain = MathF.Sqrt(speechPower) * Decibels.ToAmplitude(decibels);
        TensorPrimitives.MultiplyAdd<float>(events, gain, audio, audio);
    }

    private void AddNoise(Random random, float[] audio, float speechPower, float minSnr, bool isCertain)
    {
        if (random.Chance(0.85))
            ChannelSimulator.AddHiss(random, MathF.Sqrt(speechPower) * Decibels.ToAmplitude(-random.Between(35, 75)), audio);
        if (!isCertain && random.Chance(0.1))
            return;

        Array.Resize(ref noise, audio.Length);
        var isRoar = random.Chance(RoarShare);
        if (isRoar)
            noises.DrawRoar(random, noise);
        else
            noises.Draw(random, noise);
        var snr = minSnr + (isRoar ? random.Between(2, 14)
            : random.Chance(0.15) ? random.Between(22, 45)
            : random.Between(0, 25));
        var gain = MathF.Sqrt(speechPower / (Decibels.MeanPower(noise) + 1e-12f)) * Decibels.ToAmplitude(-snr);

        // Some noise starts or stops suddenly.
        var start = random.Chance(0.12) ? random.Next(audio.Length / 2) : 0;
        var end = random.Chance(0.1) ? random.Next(start, audio.Length) : audio.Length;
        TensorPrimitives.MultiplyAdd<float>(noise.AsSpan(start..end), gain, audio.AsSpan(start..end), audio.AsSpan(start..end));
    }
}
