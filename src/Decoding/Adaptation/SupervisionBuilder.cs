using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Finds the senones of a recording's frames, from whatever is known of its words.</summary>
internal sealed class SupervisionBuilder(AcousticModel model)
{
    /// <summary>Without a transcript, only frames whose phone is this likely count (Liu et al., section 5).</summary>
    private const float MinPosterior = 0.7f;

    private const int MinSpeechFrames = 8;
    private const float FreeBeam = 10;
    private static readonly float[] Beams = [16, 60];

    private readonly Phone[] phoneOfSenone = model.Tree.PhonesOfSenones();

    public AcousticModel Model => model;

    /// <summary>
    /// How far a transcript may score below any English at all, for each frame of speech. A true one seldom goes lower, even in
    /// a strong accent.
    /// </summary>
    public float MinMargin { get; init; } = -0.35f;

    public Lexicon Lexicon { get; init; } = Lexicon.English;

    /// <summary>What an untranscribed recording is known to hold.</summary>
    public Grammar? Grammar { get; init; }

    /// <summary>What it holds, if it is not English.</summary>
    public PhoneBigram? Language { get; init; }

    /// <exception cref="ReadbackException">It is of no use, and why.</exception>
    public LabelledSample Label(SpeechSample sample)
    {
        var padded = sample.Padded();
        var observed = new ObservedRecording(model, padded);
        var free = observed.Align(model.Filler, FreeBeam, isFinal: _ => true);
        if (free is null || Math.Max(observed.SpeechFrames, SpeechFrames(free.States)) < MinSpeechFrames)
            throw new ReadbackException($"{sample.Name}: no speech is heard in it");

        var transcripts = TranscriptsOf(sample);
        var (graph, fit) = PhonesOf(transcripts) is { } known
            ? Align(observed, known, transcripts.Count > 0 ? Beams : [FreeBeam])
            : (model.Filler, free);
        int[] senones = [.. fit?.States.Select(state => graph.States[state].Senone) ?? []];
        if (fit is null || (transcripts.Count > 0 && fit.Score - free.Score < MinMargin * Math.Max(1, SpeechFrames(senones))))
            throw new ReadbackException($"{sample.Name}: it does not fit its transcript");

        var posteriors = senones.Zip(fit.Occupancies, (best, all) =>
            all.Where(one => phoneOfSenone[one.Senone] == phoneOfSenone[best]).Sum(one => one.Share));
        float[] frameWeights =
        [
            .. transcripts.Count > 0 ? posteriors : posteriors.Select(share => share >= MinPosterior ? share : 0),
        ];
        return new LabelledSample(sample with { Transcripts = transcripts }, padded, senones, fit.Occupancies, frameWeights);
    }

    private static int SpeechFrames(int[] senones) => senones.Count(senone => senone != SenoneTree.Silence);

    private List<string> TranscriptsOf(SpeechSample sample)
    {
        var written = sample.Transcripts.Select(text => string.Join(' ', Spelling.WordsOf(text))).Where(text => text != "")
            .ToList();
        return written.Count == 0 && Grammar is not null ? [Recognize(sample, Grammar)] : written;
    }

    /// <summary>Null if it could be any English.</summary>
    private PhoneGraph? PhonesOf(List<string> transcripts) => (transcripts.Distinct().ToList(), Language) switch
    {
        ([], _) => Language?.Loop(),
        ([var exact], null) =>
            new PhoneGraph(WordGraph.Sentence(exact.Split(' ')), word => PronunciationVariants.Of(word, Lexicon)),
        (_, null) => ProbabilisticTranscriber.English.Transcribe(transcripts),
        _ => ProbabilisticTranscriber.English.For(Language).Transcribe(transcripts),
    };

    private string Recognize(SpeechSample sample, Grammar grammar)
    {
        var recognizer = new Recognizer(grammar, new RecognizerOptions { Model = model });
        List<VoiceCommand> results = [.. recognizer.Process(sample.Samples), .. recognizer.Flush()];
        return results is [_, ..] && results.TrueForAll(result => result is { IsAccepted: true, Confidence: >= MinPosterior })
            ? string.Join(' ', results.SelectMany(result => Spelling.WordsOf(result.Text)))
            : throw new ReadbackException($"{sample.Name}: no command is heard in it with confidence");
    }

    private (SearchGraph Graph, GraphFit? GraphFit) Align(ObservedRecording observed, PhoneGraph known, float[] beams)
    {
        var graph = new TriphoneGraph(known, model.Tree, model.Bigram.SelfLoops, forAlignment: true);
        var fits = beams.Select(beam => observed.Align(graph.Graph, beam, graph.IsFinal));
        return (graph.Graph, fits.FirstOrDefault(fit => fit is not null));
    }
}
