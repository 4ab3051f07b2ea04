using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Reads the recordings to adapt on.</summary>
internal static class SpeechSamples
{
    /// <summary>
    /// Reads the speech in a profile, or a manifest, where several rows for one recording are what different listeners wrote.
    /// </summary>
    public static SpeechSample[] Load(string manifest, TrainingMonitor monitor)
    {
        if (File.Exists(manifest) && new FileInfo(manifest).Length > 0 && SpeakerProfile.IsProfile(manifest))
        {
            return SpeakerProfile.Load(manifest).Speech is [_, ..] speech
                ? StoredSpeech.Unpack(speech, manifest)
                : throw new ReadbackException($"{manifest}: a profile of version 1 holds no speech; enrol again");
        }

        var recordings = Manifest.ReadPartial(manifest).GroupBy(row => row.Audio, row => row.Text).ToList();
        var read = monitor.Map("Reading", recordings, rows => monitor.OrSkip(() => Read(rows.Key, [.. rows])));
        return [.. read.SelectMany(samples => samples ?? [])];
    }

    /// <summary>A long recording can be cut into passages only if it has no transcript.</summary>
    private static SpeechSample[] Read(string path, string[] transcripts)
    {
        using var audio = AudioReader.Open(path);
        if (transcripts.All(text => text == ""))
            return [.. Passages.Of(audio).DefaultIfEmpty([]).Select(passage => new SpeechSample(path, passage, []))];
        return [new SpeechSample(path, audio.ReadToEnd(Timing.Samples(SpeechSample.MaxSeconds)), transcripts).WithinLimits()];
    }
}
