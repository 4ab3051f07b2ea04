using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>A recording, with what the styles need to know of it.</summary>
/// <param name="Spectrum">The mean power of its frames around each point of a <see cref="Perturbation.SpectralShape"/>.</param>
internal sealed record Reading(float[] Samples, PitchTrack Pitch, float[]? Effort, float[] Spectrum)
{
    private const int FftSize = 512;

    public static Reading Of(float[] samples)
    {
        var pitch = PitchTracker.Track(samples);
        return new Reading(samples, pitch, VocalEffortFeatures.Of(samples, pitch), MeanSpectrum(samples));
    }

    /// <summary>Each bin is shared between the two points beside it.</summary>
    private static float[] MeanSpectrum(float[] samples)
    {
        var fft = new RealFft(FftSize);
        var (frame, power, spectrum) = (new float[FftSize], new float[fft.Bins], new float[Perturbation.SpectralShapePoints + 1]);
        for (var start = 0; start + FftSize <= samples.Length; start += FftSize / 2)
        {
            TensorPrimitives.Multiply<float>(samples.AsSpan(start, FftSize), Taper.Hann(FftSize), frame);
            fft.Forward(frame);
            fft.Power(power);

            // The first bins hold only offset and rumble.
            for (var bin = 2; bin < power.Length; bin++)
            {
                var place = bin * (Perturbation.SpectralShapePoints - 1f) / (power.Length - 1);
                spectrum[(int)place] += power[bin] * (1 - place % 1) / samples.Length;
                spectrum[(int)place + 1] += power[bin] * (place % 1) / samples.Length;
            }
        }

        return spectrum[..^1];
    }
}

/// <summary>One text, read by one speaker neutrally and in a style.</summary>
internal sealed record StressPair(Reading Neutral, Reading Stressed, SpeakingStyle Style, string Speaker)
{
    /// <summary>
    /// Reads a table with the columns neutral, stressed, style and speaker. Pairs that cannot be used are reported.
    /// </summary>
    public static List<StressPair> LoadAll(string path, TrainingMonitor monitor) =>
        [.. monitor.Map("Analysing the pairs", Table.Read(path, "neutral", "stressed", "style", "speaker"), row =>
            Load(path, row, monitor)).OfType<StressPair>()];

    private static StressPair? Load(string path, string[] row, TrainingMonitor monitor)
    {
        if (!Enum.TryParse<SpeakingStyle>(row[2], ignoreCase: true, out var style) || !StyleSet.Stressed.Contains(style))
            throw new ReadbackException($"{path}: the style '{row[2]}' of {row[1]} is not loud, lombard or angry");
        try
        {
            return new StressPair(Read(Table.Resolve(path, row[0])), Read(Table.Resolve(path, row[1])), style, row[3]);
        }
        catch (ReadbackException error)
        {
            monitor.Note($"skipped {error.Message}");
            return null;
        }

        static Reading Read(string audio) =>
            Reading.Of(AudioReader.ReadAll(audio)) is { Effort: not null } reading
                ? reading
                : throw new ReadbackException($"{audio}: it has too little voice");
    }
}
