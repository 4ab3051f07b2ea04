using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>A recipe's speech, loaded and aligned, with the noises and rooms that scenes are made of.</summary>
internal sealed class TrainingData
{
    private const int MaxTextBytes = 64 << 20;

    private readonly Rooms rooms;
    private readonly NoiseBank noises;

    public TrainingData(ModelRecipe recipe, TrainingMonitor monitor)
    {
        string[] texts = [.. recipe.Texts.Select(path => InputFile.ReadText(path, MaxTextBytes))];
        Directory.CreateDirectory(recipe.WorkFolder);
        rooms = new Rooms(Cores.Map(recipe.Rooms, AudioReader.ReadAll));
        var recordedNoise = Cores.Map(recipe.Noises, AudioReader.ReadAll)
            .Where(noise => noise.Length >= Timing.FrameLength)
            .ToList();
        Recording[] recordings =
        [
            .. recipe.Manifests.Concat(recipe.ModelLabelled)
                .SelectMany((manifest, i) => Recording.LoadAll(manifest, i, recipe.WorkFolder, monitor)),
        ];
        WorkName = Path.Combine(
            recipe.WorkFolder,
            $"{Recording.Fingerprint(recordings.Select(item => item.Utterance))}-{recipe.Manifests.Count}-{recipe.Senones}");
        Vocabulary = VocabularyBuilder.Build([texts, recordings.Where(IsTranscribed).Select(item => item.Utterance.Text)]);

        var corpus = Align(recordings, recipe.Senones, monitor);
        Tree = recipe.Start?.Tree ?? corpus.Tree;
        var aligned = corpus.Fitting(recordings, monitor).ToLookup(item => IsTranscribed(item.Recording));
        HeldOut = new HeldOutSpeech(aligned[true]);
        AlignedRecording[] learned = [.. aligned[true].Except(HeldOut.Recordings), .. Trusted([.. aligned[false]], monitor)];
        Sampler = new SceneSampler(WithStress(learned, "learned"), Tree);
        StrangerSampler = HeldOut.Recordings is []
            ? Sampler
            : new SceneSampler(WithStress(HeldOut.Recordings, "held-out"), Tree, sizeExponent: 0.3);
        noises = new NoiseBank(
            recordedNoise, [.. learned.Select(item => item.Recording)], rooms, Math.Min(400, 10 + recipe.Updates / 10), monitor);

        bool IsTranscribed(Recording recording) => recording.Corpus < recipe.Manifests.Count;

        AlignedRecording[] WithStress(AlignedRecording[] calm, string name) =>
            recipe.AddsStress ? [.. calm, .. StressedCopies.Of(calm, $"{WorkName}-{name}", monitor)] : calm;
    }

    /// <summary>The start of the name of any file in the work folder that depends on this speech.</summary>
    public string WorkName { get; }

    public SenoneTree Tree { get; }

    public OpenVocabulary Vocabulary { get; }

    public HeldOutSpeech HeldOut { get; }

    /// <summary>Scenes for the networks and the Gaussians to learn from.</summary>
    public SceneSampler Sampler { get; }

    /// <summary>Scenes of the held-out speakers, or of all if the corpora are too small to spare any.</summary>
    public SceneSampler StrangerSampler { get; }

    public SceneRenderer NewRenderer() => new(noises, rooms);

    private static List<AlignedRecording> Trusted(AlignedRecording[] modelLabelled, TrainingMonitor monitor)
    {
        if (modelLabelled is [])
            return [];
        var filter = new TranscriptFilter(AcousticModel.English);
        List<AlignedRecording> parts =
        [
            .. monitor.Map("Checking model-labelled speech", modelLabelled, item => filter.TrustedParts(item).ToList())
                .SelectMany(own => own),
        ];
        monitor.Note($"kept {Words(parts)} of {Words(modelLabelled)} model-labelled words");
        return parts;

        static int Words(IEnumerable<AlignedRecording> items) => items.Sum(item => item.Words().Count());
    }

    private AlignedCorpus Align(Recording[] recordings, int senones, TrainingMonitor monitor)
    {
        var path = $"{WorkName}.alignments";
        if (File.Exists(path) && AlignedCorpus.Load(path) is var stored && stored.Alignments.Length == recordings.Length)
            return stored;
        var corpus = new Bootstrap(recordings, Bootstrap.Transcribe, monitor).Run(senones);
        corpus =
            corpus with { Alignments = new Realigner(AcousticModel.English, monitor).Realign(recordings, corpus.Alignments) };
        corpus.Save(path);
        return corpus;
    }
}
