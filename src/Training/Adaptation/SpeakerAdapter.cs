using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Makes a speaker's profile. A recording that is of no use is reported and skipped.</summary>
internal sealed class SpeakerAdapter(SupervisionBuilder supervision, TrainingMonitor monitor)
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
        var read = monitor.Map("Reading", recordings, rows => OrSkip(() => Read(rows.Key, [.. rows]), monitor));
        return [.. read.SelectMany(samples => samples ?? [])];
    }

    /// <summary>Returns null if no recording can be used.</summary>
    public SpeakerProfile? Adapt(IReadOnlyList<SpeechSample> samples)
    {
        var usable = monitor.Map("Listening", samples, sample => OrSkip(() => supervision.Label(sample), monitor))
            .OfType<LabelledSample>().ToList();
        var seconds = Timing.Duration(usable.Sum(sample => (long)sample.Samples.Length)).TotalSeconds;
        if (usable.Count > 0)
            monitor.Note($"adapting on {usable.Count} of {samples.Count} recordings, {seconds:F0} s in all");
        return AdaptOn(usable);
    }

    /// <summary>Returns null if there are none.</summary>
    public SpeakerProfile? AdaptOn(IReadOnlyList<LabelledSample> usable)
    {
        if (usable.Count == 0)
            return null;
        var general = supervision.Model;
        var network = new NetworkAdapter(general, usable).Adapt(done => monitor.Report("Adapting", done));
        var frontEnd = general.FrontEnd with { Network = network };
        var mixtures = GaussianAdapter.Adapt(general.Mixtures, frontEnd, usable);
        return SpeakerProfile.Between(
            general, general.With(network, mixtures), StoredSpeech.Pack([.. usable.Select(one => one.Source)]));
    }

    /// <summary>A long recording can be cut into passages only if it has no transcript.</summary>
    private static SpeechSample[] Read(string path, string[] transcripts)
    {
        using var audio = AudioReader.Open(path);
        if (transcripts.All(text => text == ""))
            return [.. Passages.Of(audio).DefaultIfEmpty([]).Select(passage => new SpeechSample(path, passage, []))];
        var most = Timing.Samples(SpeechSample.MaxSeconds);
        var samples = audio.ReadToEnd(most);
        if (samples.Length > most)
            throw new ReadbackException($"{path}: it is over the limit of {SpeechSample.MaxSeconds} s");
        if (transcripts.Any(text => text.Length > SpeechSample.MaxCharacters))
            throw new ReadbackException($"{path}: its transcript is over the limit of {SpeechSample.MaxCharacters} characters");
        return [new SpeechSample(path, samples, transcripts)];
    }

    private static T? OrSkip<T>(Func<T> work, TrainingMonitor monitor)
        where T : class
    {
        try
        {
            return work();
        }
        catch (ReadbackException error)
        {
            monitor.Note($"skipped {error.Message}");
            return null;
        }
    }
}
