namespace Readback.Tests;

/// <summary>Voices trained once, on a sixth of the real speaker's sentences, none of which has the sound of "measure".</summary>
internal static class SmallVoices
{
    private static readonly Lazy<VoiceTrainer> Trainer = new(() =>
    {
        using var scratch = new Scratch();
        var rows = Manifest.Read(Places.Data("voice-train.tsv")).Where(
            row => row.Words.SelectMany(Lexicon.English.Pronounce).All(word => word.All(sound => sound.Phone != Phone.ZH)));
        Manifest.Write(scratch["few.tsv"], rows.Take(180));
        Phrases = VoiceCorpus.Load([scratch["few.tsv"]], TrainingMonitor.Silent);
        return new VoiceTrainer(Phrases, TrainingMonitor.Silent);
    });

    private static readonly Lazy<UnitVoice> StoredUnits = new(() =>
        (UnitVoice)ThroughAFile(Trainer.Value.TrainUnits(Trainer.Value.Enhance(Trainer.Value.TrainByLikelihood()))));

    /// <summary>Known once <see cref="Training"/> has been asked for.</summary>
    public static List<RecordedPhrase> Phrases { get; private set; }

    public static VoiceTrainer Training
    {
        get
        {
            Needs.Recordings();
            return Trainer.Value;
        }
    }

    public static UnitVoice Units
    {
        get
        {
            Needs.Recordings();
            return StoredUnits.Value;
        }
    }

    public static Voice ThroughAFile(Voice voice)
    {
        using var scratch = new Scratch();
        voice.Save(scratch["voice"]);
        return Voice.Load(scratch["voice"]);
    }
}
