using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Learns a speaker's <see cref="GlottalPulse"/> from the phases of the harmonics of the residual. It alternates between
/// finding where the pulse falls in each frame, and turning the pulse's phase to the mean of the frames so aligned.
/// </summary>
internal static class GlottalPulseTrainer
{
    private const int FftSize = 2 * LspFilter.Bins;
    private const int MaxFrames = 2000;
    private const int Iterations = 6;

    /// <summary>Only frames with less noise than this in their lowest band, as a log of its share, have a clear pulse.</summary>
    private const float MaxLogAperiodicity = -3;

    public static GlottalPulse Train(IReadOnlyList<RecordedPhrase> phrases)
    {
        var clear = (from phrase in phrases
                     from t in Enumerable.Range(0, phrase.Pitch.Frames)
                     where phrase.VocoderFrames[t][VocoderFrame.LogAperiodicity][0] < MaxLogAperiodicity
                     select (Phrase: phrase, Frame: t)).ToList();
        var (fft, filter) = (new RealFft(FftSize), new LspFilter());
        var frames = clear.Where((_, i) => i % (1 + clear.Count / MaxFrames) == 0)
            .Select(place => ResidualHarmonics(place.Phrase, place.Frame, fft, filter)).ToList();

        // A microphone may be wired either way round.
        return ((float[])[0, MathF.PI]).Select(polarity => Fit(frames, polarity, fft)).MaxBy(fit => fit.Agreement).Pulse;
    }

    private static Harmonic[] ResidualHarmonics(RecordedPhrase phrase, int t, RealFft fft, LspFilter filter)
    {
        var hertz = phrase.Pitch.Hertz[t];
        var half = (int)(1.5f * Timing.SampleRate / hertz);
        var frame = new float[2 * half + 1];
        phrase.Samples.CopyPadded(t * PitchTrack.Shift - half, frame);
        TensorPrimitives.Multiply<float>(frame, Taper.Hann(frame.Length), frame);
        fft.Forward(frame);
        filter.Evaluate(phrase.VocoderFrames[t][VocoderFrame.Lsp], 1);
        return
        [
            .. from number in Enumerable.Range(1, (int)(Timing.SampleRate / 2 / hertz) - 1)
               let bin = (int)MathF.Round(number * hertz * FftSize / Timing.SampleRate)
               let speech = Math.Atan2(fft.Imaginary[bin], fft.Real[bin]) + Math.Tau * bin * half / FftSize
               let envelope = Math.Atan2(filter.Imaginary[bin], filter.Real[bin])
               select new Harmonic(number, bin, Complex.FromPolarCoordinates(1, speech - envelope)),
        ];
    }

    private static (GlottalPulse Pulse, double Agreement) Fit(List<Harmonic[]> frames, float polarity, RealFft fft)
    {
        var (pulse, agreement) = (new GlottalPulse([.. Enumerable.Repeat(polarity, GlottalPulse.Points)]), 0.0);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            Complex[] inverse = [.. Enumerable.Range(0, LspFilter.Bins).Select(bin => Complex.Conjugate(pulse.ResponseAt(bin)))];
            var errors = new Complex[GlottalPulse.Points];
            foreach (var (_, bin, error) in frames.SelectMany(frame => Align(frame, inverse, fft)))
            {
                var place = bin * (GlottalPulse.Points - 1.0) / LspFilter.Bins;
                errors[(int)place] += error * (1 - place % 1);
                errors[(int)place + 1] += error * (place % 1);
            }

            (pulse, agreement) = (Turn(pulse, errors, frames.Count), errors.Sum(error => error.Real));
        }

        return (pulse, agreement);
    }

    /// <summary>What is left of each harmonic's phase when the pulse is taken out, at the instant where it fits best.</summary>
    private static IEnumerable<Harmonic> Align(Harmonic[] frame, Complex[] inversePulse, RealFft fft)
    {
        Array.Clear(fft.Real);
        Array.Clear(fft.Imaginary);
        foreach (var (number, bin, phasor) in frame)
        {
            var matched = phasor * inversePulse[bin];
            (fft.Real[number], fft.Imaginary[number]) = ((float)matched.Real, (float)matched.Imaginary);
        }

        Span<float> period = stackalloc float[FftSize];
        fft.Inverse(period);
        var instant = Math.Tau * TensorPrimitives.IndexOfMax<float>(period) / FftSize;
        return frame.Select(harmonic => harmonic with
        {
            Phasor = harmonic.Phasor * inversePulse[harmonic.Bin] * Complex.FromPolarCoordinates(1, harmonic.Number * instant),
        });
    }

    /// <summary>
    /// Each point leans on the one below, so that where the frames disagree, or have no harmonic, the phase stays level.
    /// </summary>
    private static GlottalPulse Turn(GlottalPulse pulse, Complex[] errors, int frames)
    {
        const double PriorShare = 0.02;
        var phases = new float[GlottalPulse.Points];
        for (var point = 1; point < phases.Length; point++)
        {
            var step = errors[point] * Complex.FromPolarCoordinates(1, pulse.Phases[point] - phases[point - 1]);
            phases[point] = phases[point - 1] + (float)(step + PriorShare * frames).Phase;
        }

        phases[0] = phases[1];
        return new GlottalPulse(phases);
    }

    /// <param name="Phasor">Its phase, as a number of magnitude 1.</param>
    private readonly record struct Harmonic(int Number, int Bin, Complex Phasor);
}
