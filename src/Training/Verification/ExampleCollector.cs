using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using static Readback.Decoding.Scaling;

namespace Readback.Training;

/// <summary>An n-best list, and what was right in it.</summary>
internal sealed record VerifierExample(Choice Ranking, Choice Faults)
{
    /// <summary>As it would have been if the Gaussians had not been asked. Their opinion is the last feature.</summary>
    public VerifierExample WithoutGaussians() => new(WithoutLast(Ranking), WithoutLast(Faults));

    private static Choice WithoutLast(Choice choice) => choice with { Rows = Array.ConvertAll(choice.Rows, row => row[..^1]) };
}

/// <summary>
/// Has the real decoder listen to a scene, with a grammar that holds it and some that just miss it, and labels what it hears.
/// </summary>
/// <param name="listener">The model and the scorer to listen with.</param>
internal sealed class ExampleCollector(RecognizerOptions listener)
{
    /// <summary>Grammars that just miss a phrase, for each one that holds it.</summary>
    public const int NearMisses = 2;

    /// <summary>A file, or a talk button, often ends soon after the last word.</summary>
    private const double CutShare = 0.25;
    private const int MaxCutFrames = 35;

    /// <summary>Grammars for each scene of talk or noise.</summary>
    private const int KeywordGrammars = 3;

    /// <summary>The closest command to far-off speech is slow to find, and teaches only the reason for a rejection.</summary>
    private const double ExplainedShare = 0.12;

    public List<VerifierExample> Collect(Random random, VerifierScene scene)
    {
        scene = scene.IsUtterance
            && random.Chance(CutShare) ? scene.EndedAfter((int)random.LogBetween(1, MaxCutFrames) - 1) : scene;
        var examples = new List<(VerifierExample Example, UtteranceEvidence Evidence)>();
        Decoder[] decoders =
        [
            .. from one in Write(random, scene)
               where listener.Rescorer is null || one.Grammar.Lexicon.IsEmpty
               let reference = new Reference(scene.Words, one.Grammar)
               select new Decoder(one.Grammar, listener with
               {
                   Sensitivity = 0,
                   ExplainsRejections = listener.Rescorer is null && random.Chance(ExplainedShare),
                   EvidenceObserver =
                       (ranking, evidence) => examples.Add((Label(ranking, evidence, reference, one.Miss), evidence)),
               }),
        ];

        var results = new List<VoiceCommand>();
        var model = listener.ModelInUse;
        var isServer = listener.DecoderOptions == DecoderOptions.Server;
        var audio = (isServer ? [] : scene.Audio).Chunk(NetworkInput.FramesPerStep * Timing.FrameShift).ToList();
        foreach (var (step, features) in (isServer ? RemoteSteps(random, scene, model) : LocalSteps(scene, model)).Index())
        {
            foreach (var decoder in decoders)
            {
                decoder.Prosody.Add(audio.ElementAtOrDefault(step));
                decoder.Audio?.Add(audio.ElementAtOrDefault(step), isWithheld: false);
                decoder.Step(features, DecoderControl.Decode, 0, results);
            }
        }

        Array.ForEach(decoders, decoder => decoder.Finish(0, results));
        var judged = examples.Where(one => one.Example.Faults.Rows is [_, ..]);
        return [.. judged.Where(one => IsKept(random, one.Example, one.Evidence)).Select(one => one.Example)];
    }

    /// <summary>
    /// Noise or a bad radio hides a wrong word, and such examples would teach only to suspect all such speech. So the worse they
    /// are, the fewer are kept, and in loud noise Readback obeys more near misses rather than refuse right commands.
    /// </summary>
    private static bool IsKept(Random random, VerifierExample example, UtteranceEvidence evidence)
    {
        const float NoisySnr = 18, ClearSnr = 35, GarbledEvidence = 0.4f, ClearEvidence = 1, WorstShare = 0.05f;
        Fault[] ofWords = [Fault.UnknownWord, Fault.Incomplete, Fault.Opposite];
        var isNearMiss = Enumerable.Range(0, example.Faults.Rows.Length)
            .Any(place => ofWords.Any(fault => example.Faults.Right[FaultPosteriors.ClassOf(place, fault)]));
        var quality =
            Math.Min(Ramp(evidence.Snr, NoisySnr, ClearSnr), Ramp(evidence.SpeechEvidence, GarbledEvidence, ClearEvidence));
        return !isNearMiss || random.Chance(float.Lerp(WorstShare, 1, quality));
    }

    private static VerifierExample Label(Ranking ranking, UtteranceEvidence evidence, Reference reference, Miss? miss)
    {
        var inList = Array.ConvertAll(ranking.Hypotheses, reference.IsRight);
        var faults = new bool[1 + FaultPosteriors.Kinds.Length * evidence.Words.Length];
        faults[0] = inList.Contains(true);
        if (!faults[0])
        {
            var (fault, culprits) = (reference.FaultOf(evidence.Hypothesis), reference.Culprits(evidence.Hypothesis));
            foreach (var (i, word) in evidence.Words.Index())
            {
                var isOpposite = miss is Miss.Opposite or Miss.CourtesyAsPrefix or Miss.NegatorAsCourtesy
                    && evidence.HasCloseOpposite[i];
                faults[FaultPosteriors.ClassOf(i, isOpposite ? Fault.Opposite : fault)] = culprits.Contains(word);
            }
        }

        return new VerifierExample(new Choice(ranking.Features, inList), new Choice(evidence.Features, faults));
    }

    private static IEnumerable<FeatureStream> LocalSteps(VerifierScene scene, AcousticModel model)
    {
        var frontEnd = new FrontEnd(model.LocalFrontEnd);
        return scene.Energies.Chunk(MelFilterBank.Bands).Where(frame => frontEnd.Push(frame)).Select(_ => frontEnd.Features);
    }

    private static IEnumerable<FeatureStream> RemoteSteps(Random random, VerifierScene scene, AcousticModel model)
    {
        var frontEnd = new PacketFrontEnd(model.FrontEnd.Compensation, model.Remote!.Network);
        foreach (var packet in LossyLink.Transmit(random, scene.Energies, model.ClientFrontEnd))
        {
            frontEnd.Push(packet);
            yield return frontEnd.Features;
        }
    }

    /// <summary>Talk is heard with long phrases too, or length alone would earn trust.</summary>
    private IEnumerable<(Grammar Grammar, Miss? Miss)> Write(Random random, VerifierScene scene)
    {
        if (!scene.IsUtterance)
        {
            for (var i = 0; i < KeywordGrammars; i++)
                yield return (Writer().OfKeywords(), null);
            yield return (Writer().OfPhrases(random.Next(2, 9)), null);
            yield break;
        }

        var words = scene.LastPhrase;
        yield return (Writer().Holding(words), null);
        var isCutAtHesitation = scene.WordsBeforeHesitation > 0 && random.Chance(0.6);
        if (isCutAtHesitation)
            yield return (Writer().From(words, scene.WordsBeforeHesitation), Miss.OpeningCut);
        for (var i = isCutAtHesitation ? 1 : 0; i < Math.Min(NearMisses, words.Length); i++)
        {
            var miss = Writer().DrawMiss(words);
            yield return (Writer().Missing(words, miss), miss);
        }

        NearMissGenerator Writer() => new(random, listener.ModelInUse.Verification);
    }
}
