using System.IO.Hashing;
using System.Text;
using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// The recordings of speakers that the network never learns from. They choose its checkpoint, and the confidence is fitted on
/// them: on speakers that it knows, a network is surer than it has any right to be with strangers.
/// </summary>
internal sealed class HeldOutSpeech
{
    private const int OneSpeakerIn = 10;

    /// <summary>A corpus with fewer speakers has none to spare.</summary>
    private const int MinSpeakers = 2 * OneSpeakerIn;
    private const double TestSecondsPerCorpus = 240;
    private const float Beam = 10;

    private readonly AlignedRecording[][] tests;

    /// <summary>A speaker is chosen by name alone, so one who is in two corpora is held out of both.</summary>
    public HeldOutSpeech(IEnumerable<AlignedRecording> transcribed)
    {
        Recordings =
        [
            .. from item in transcribed
               group item by item.Recording.Corpus into corpus
               where corpus.DistinctBy(item => item.Speaker).Count() >= MinSpeakers
               from item in corpus
               where XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(item.Speaker)) % OneSpeakerIn == 0
               select item,
        ];
        tests = [.. Recordings.GroupBy(item => item.Recording.Corpus).Select(corpus => Thin([.. corpus]))];
    }

    public AlignedRecording[] Recordings { get; }

    /// <summary>
    /// The phone error rate in each corpus, of the recordings as they are. It needs no grammar or verifier, so it judges the
    /// network alone.
    /// </summary>
    public double[] PhoneErrorRates(CausalNetwork network, SenoneTree tree, SenoneBigram bigram)
    {
        var filler = SearchGraph.Filler(bigram);
        var graph = filler with { States = [.. filler.States.Select(state => state with { Label = state.Senone })] };
        var phoneOfSenone = tree.PhonesOfSenones();
        return Array.ConvertAll(tests, corpus =>
        {
            var counts = Cores.Map(corpus, item =>
            {
                var said = WithoutRepeats(item.Alignment.Phones.Select(phone => phone.Phone));
                var senones = BestSenones(graph, new NetworkScores(network, item.Recording.ToFloats()));
                var heard = WithoutRepeats(senones.Select(senone => phoneOfSenone[senone]));
                return (Errors: EditDistance.Between(said, heard), said.Count);
            });
            return (double)counts.Sum(count => count.Errors) / counts.Sum(count => count.Count);
        });
    }

    private static AlignedRecording[] Thin(AlignedRecording[] corpus)
    {
        var interval = (int)Math.Ceiling(corpus.Sum(item => item.Recording.Seconds) / TestSecondsPerCorpus);
        return [.. corpus.Where((_, i) => i % interval == 0)];
    }

    private static IEnumerable<int> BestSenones(SearchGraph graph, NetworkScores scores)
    {
        var (search, best) = (new ViterbiSearch(graph), Token.None);
        for (var frame = 0; frame < scores.Frames; frame++)
        {
            best = search.Advance(new Frame(scores, frame), frame == 0 ? 0 : float.NegativeInfinity, -Beam);
            search.Prune(best.Score, -Beam);
        }

        return search.PathOf(best).Skip(1).Select(backpointer => backpointer.Label);
    }

    /// <summary>A path of senones does not show where one phone ends if the same one follows.</summary>
    private static List<Phone> WithoutRepeats(IEnumerable<Phone> phones)
    {
        List<Phone> spoken = [.. phones.Where(phone => phone != Phone.Silence)];
        return [.. spoken.Where((phone, i) => i == 0 || phone != spoken[i - 1])];
    }

    private sealed class Frame(NetworkScores scores, int frame) : ISenoneScorer
    {
        public float Score(int senone) => CausalNetwork.AcousticScale * scores.At(frame)[senone];
    }
}
