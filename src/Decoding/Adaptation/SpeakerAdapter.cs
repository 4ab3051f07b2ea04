using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Makes a speaker's profile. A recording that is of no use is reported and skipped.</summary>
internal sealed class SpeakerAdapter(SupervisionBuilder supervision, TrainingMonitor monitor)
{
    /// <summary>Whether the profile is to hold the speech.</summary>
    public bool KeepsSpeech { get; init; } = true;

    /// <summary>Returns null if no recording can be used.</summary>
    public SpeakerProfile? Adapt(IReadOnlyList<SpeechSample> samples)
    {
        var usable = monitor.Map("Listening", samples, sample => monitor.OrSkip(() => supervision.Label(sample)))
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
        var speech = KeepsSpeech ? StoredSpeech.Pack([.. usable.Select(one => one.Source)]) : [];
        return SpeakerProfile.Between(general, general.With(network, mixtures), speech);
    }
}
