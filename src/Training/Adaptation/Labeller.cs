using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>A recording to adapt on, and what its listeners wrote: nothing, one exact transcript, or several by ear.</summary>
internal sealed record SpeechSample(string Name, float[] Samples, IReadOnlyList<string> Transcripts)
{
    public const int MostSeconds = 60;
    public const int MostCharacters = 1500;

    /// <summary>What the recogniser hears: at the end of a stream it adds silence.</summary>
    public float[] Padded => [.. Samples, .. new float[Timing.Samples(0.15)]];
}

/// <summary>A recording with what is believed of each frame.</summary>
/// <param name="Senones">Those of the best path.</param>
/// <param name="Trust">How much each frame is to count, from 0 to 1.</param>
/// <param name="Margin">How the best path scores against any English at all, for each frame of speech.</param>
internal sealed record LabelledSample(float[] Samples, int[] Senones, Occupancy[][] Occupancies, float[] Trust, float Margin);

/// <summary>Finds the senones of a recording's frames, from whatever is known of its words.</summary>
internal sealed class Labeller(AcousticModel model)
{
    /// <summary>Without a transcript, only frames whose phone is this likely count (Liu et al., section 5).</summary>
    private const float LeastPosterior = 0.7f;

    private const int LeastSpeechFrames = 8;
    private const float FreeBeam = 10;
    private static readonly float[] Beams = [16, 60];

    private readonly Phone[] phoneOfSenone = model.Tree.PhonesOfSenones();

    public AcousticModel Model => model;

    /// <summary>A true transcript hardly ever has a lower margin, even in a strong accent.</summary>
    public float LeastMargin { get; init; } = -0.35f;

    public Lexicon Lexicon { get; init; } = Lexicon.English;

    /// <summary>What an untranscribed recording is known to hold.</summary>
    public Grammar? Grammar { get; init; }

    /// <summary>What it holds, if it is not English.</summary>
    public PhoneBigram? Language { get; init; }

    /// <exception cref="ReadbackException">It is of no use, and why.</exception>
    public LabelledSample Label(SpeechSample sample)
    {
        var heard = new HeardRecording(model, sample.Padded);
        var free = heard.Read(model.Background, FreeBeam, isFinal: _ => true);
        if (free is null
            || Math.Max(heard.SpeechFrames, free.States.Count(state => state != SenoneTree.Silence)) < LeastSpeechFrames)
            throw new ReadbackException($"{sample.Name}: no speech is heard in it");

        var transcripts = sample.Transcripts.Select(text => string.Join(' ', Utterance.WordsOf(text))).Where(text => text != "")
            .ToList();
        if (transcripts.Count == 0 && Grammar is not null)
            transcripts.Add(Recognize(sample, Grammar));
        var known = transcripts.Distinct().ToList() switch
        {
            [] => Language?.Loop(),
            [var exact] when Language is null => new PhoneGraph(WordGraph.Sentence(exact.Split(' ')), Pronounce),
            _ => (Language is null ? ProbabilisticTranscriber.English : ProbabilisticTranscriber.English.For(Language))
                .Transcribe(transcripts),
        };

        var (graph, fit) = known is null
            ? (model.Background, free)
            : Align(heard, known, transcripts.Count > 0 ? Beams : [FreeBeam]);
        int[] senones = [.. fit?.States.Select(state => graph.States[state].Senone) ?? []];
        var margin = (fit?.Score - free.Score) / Math.Max(1, senones.Count(senone => senone != SenoneTree.Silence));
        if (fit is null || (margin < LeastMargin && sample.Transcripts.Any(text => text != "")))
            throw new ReadbackException($"{sample.Name}: it does not fit its transcript");

        var posteriors = senones.Zip(fit.Occupancies, (best, all) =>
            all.Where(one => phoneOfSenone[one.Senone] == phoneOfSenone[best]).Sum(one => one.Share));
        float[] trust = [.. transcripts.Count > 0 ? posteriors : posteriors.Select(share => share >= LeastPosterior ? share : 0)];
        return new LabelledSample(sample.Padded, senones, fit.Occupancies, trust, (float)margin!);
    }

    private IReadOnlyList<Phoneme[]> Pronounce(string word) => Accents.Pronounce(word, Lexicon);

    private string Recognize(SpeechSample sample, Grammar grammar) =>
        new Evaluator(grammar, new RecognizerOptions { Model = model }).Listen(sample.Samples) is [_, ..] results
        && results.TrueForAll(result => result is { IsAccepted: true, Confidence: >= LeastPosterior })
            ? string.Join(' ', results.SelectMany(result => Utterance.WordsOf(result.Text)))
            : throw new ReadbackException($"{sample.Name}: no command is heard in it with confidence");

    private (SearchGraph Graph, GraphFit? GraphFit) Align(HeardRecording heard, PhoneGraph known, float[] beams)
    {
        var graph = new TriphoneGraph(known, model.Tree, model.Bigram.Stay, forAlignment: true);
        var fits = beams.Select(beam => heard.Read(graph.Graph, beam, graph.IsFinal));
        return (graph.Graph, fits.FirstOrDefault(fit => fit is not null));
    }
}
