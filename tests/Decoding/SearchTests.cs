namespace Readback.Tests;

public class SearchTests
{
    [Fact]
    public void Without_pruning_the_search_finds_what_the_textbook_recursion_does() => ForSeeds(20, random =>
    {
        const int Senones = 6;
        var bigram = BigramTrainer.Train([[.. Enumerable.Range(0, 400).Select(_ => random.Next(Senones))]], Senones);
        var search = new ViterbiSearch(SearchGraph.Filler(bigram));
        var plain = Enumerable.Range(0, Senones).Select(senone => senone == 0 ? 0 : double.NegativeInfinity).ToArray();
        for (var t = 0; t < 40; t++)
        {
            var scorer = new FixedScorer(Noise(Senones, random.Next(), amplitude: 2));
            plain = [.. plain.Select((score, to) => scorer.Score(to)
                + (t == 0 ? score : bigram.Transitions.Where(step => step.To == to)
                .Select(step => plain[step.From] + Math.Log(step.Probability))
                .Append(score + Math.Log(bigram.SelfLoops[to])).Max()))];
            Assert.Equal(plain.Max(), search.Advance(scorer, t == 0 ? 0 : float.NegativeInfinity, float.MinValue).Score, 1e-3);
        }
    });

    [Fact]
    public void Summed_alignments_and_the_filler_model_give_what_the_forward_recursion_does() => ForSeeds(20, random =>
    {
        const int Senones = 6;
        var bigram = BigramTrainer.Train([[.. Enumerable.Range(0, 400).Select(_ => random.Next(Senones))]], Senones);
        var search = new ViterbiSearch(SearchGraph.Filler(bigram)) { SumsAlignments = true };
        var (filler, gain) = (new FillerModel(bigram, beam: 30), 0.0);
        var (scorer, frame) = (FrameScorer.OfNetwork(Senones), new Observation(new float[Senones]));
        search.Advance(new FixedScorer(new float[Senones]), 0, float.MinValue);
        var plain = Enumerable.Range(0, Senones).Select(senone => senone == 0 ? 1.0 : 0).ToArray();
        for (var t = 0; t < 12; t++)
        {
            Noise(Senones, random.Next(), amplitude: 8).CopyTo(frame.NetworkOutput, 0);
            scorer.Observe(frame);
            plain = [.. plain.Select((staying, to) => Math.Exp(scorer.Score(to)) * (staying * bigram.SelfLoops[to]
                + bigram.Transitions.Where(step => step.To == to).Sum(step => plain[step.From] * step.Probability)))];
            gain += filler.Advance(scorer).Gain;
            search.Advance(scorer, float.MinValue);
        }

        Assert.Equal(Math.Log(plain.Sum()), gain, 0.05);
        Assert.All(search.Tokens.ToArray(), token => Assert.Equal(Math.Log(plain[token.State]), token.Score, 0.5));
    });

    [Fact]
    public void The_graph_has_a_path_with_each_phone_in_the_context_of_the_next_word()
    {
        var model = AcousticModel.English;
        var graph = Grammar.Parse("public <r> = gear (up | down | left);").GraphFor(model, wakePhrase: null);
        var phones = ((string[])["gear", "down"]).Select(word => Lexicon.English.Pronounce(word)[0])
            .SelectMany(
                word => word.Select((phoneme, i) => new AlignedPhone(phoneme, Phones.PositionOf(i, word.Length), 1, 1, 1)));
        var senones = new Alignment([.. phones, AlignedPhone.Silence(1)]).Senones(model.Tree);

        var search = new ViterbiSearch(graph.Triphones.Graph);
        var best = Token.None;
        foreach (var (t, only) in senones.Index())
            best = search.Advance(
                new FixedScorer([.. Enumerable.Range(0, model.Tree.Senones).Select(senone => senone == only ? 0 : -1e4f)]),
                t == 0 ? 0 : float.NegativeInfinity,
                -1e3f);
        Assert.InRange(best.Score, -1e3f, 0);
        Assert.Equal(["gear", "down"], Hypothesis.Of(graph, search.PathOf(best)).Words.Select(word => word.Text));
    }

    [Fact]
    public void Garbage_collection_keeps_every_living_history()
    {
        var store = new BackpointerTable();
        Token[] tokens = [Token.None];
        var pinned = store.Add(new Backpointer(0, -5, 0, store.Add(new Backpointer(0, -9, 0, BackpointerTable.None))));
        int[] kept = [store.Add(new Backpointer(0, -3, 0, store.Add(new Backpointer(0, -4, 0, BackpointerTable.None))))];
        for (var frame = 0; frame < 20_000; frame++)
        {
            store.MakeRoom(tokens, ref pinned, kept);
            var backpointer = store.Add(new Backpointer(0, frame, 0, tokens[0].Backpointer));
            tokens[0].Backpointer = frame % 7 == 0 ? backpointer : tokens[0].Backpointer;
        }

        Assert.Equal(
            Enumerable.Range(0, 20_000).Where(frame => frame % 7 == 0),
            store.Traceback(tokens[0].Backpointer).Select(backpointer => (int)backpointer.Frame));
        Assert.Equal([-9, -5], store.Traceback(pinned).Select(backpointer => backpointer.Frame));
        Assert.Equal([-4, -3], store.Traceback(kept[0]).Select(backpointer => backpointer.Frame));
    }

    [Fact]
    public void The_lattice_keeps_the_best_end_of_each_of_the_eight_best_wordings() => ForSeeds(20, random =>
    {
        var lattice = new WordLattice { Floor = -3 };
        Token[] ends = [.. Enumerable.Range(0, 60).Select(i => new Token(0, random.Between(-5, 5), i, Words: random.Next(14)))];
        Array.ForEach(ends, end => lattice.Offer(end, frame: 6));
        var best = ends.Where(end => end.Score > -3).OrderByDescending(end => end.Score).DistinctBy(end => end.Words).Take(8);
        Assert.Equal(best.Select(end => end.Backpointer).Order(), lattice.Backpointers.ToArray().Order());
    });

    [Fact]
    public void A_passage_scores_what_the_textbook_forward_recursion_gives() => ForSeeds(10, random =>
    {
        var model = AcousticModel.English;
        var (history, scorer) = (new AcousticHistory(model.Tree.Senones, 3), FrameScorer.OfNetwork(model.Tree.Senones));
        var frame = new Observation(new float[model.Tree.Senones + 1]);
        for (var t = 0; t < 90; t++)
        {
            Noise(frame.NetworkOutput.Length, random.Next(), amplitude: 2).CopyTo(frame.NetworkOutput, 0);
            scorer.Observe(frame);
            history.Add(scorer, frame, default, mayBegin: true);
        }

        var word = new TimedWord(random.GetItems(Enum.GetValues<Phone>()[1..], random.Next(3, 12)), 25, 60);
        var passage = Passage.Around([], 0..0, new FrameSpan(word.Start, word.End), new FrameSpan(random.Next(20), 90));
        var chain = new List<int>();
        passage.Spell([word], model.Tree, chain);
        Assert.Equal(2 + SenoneTree.StatesPerPhone * word.Phones.Length, chain.Count);

        var (plain, stay) = (new double[chain.Count], chain.ConvertAll(senone => model.Bigram.SelfLoops[senone]));
        for (var t = passage.Frames.Start; t < passage.Frames.End; t++)
        {
            var (scores, isFirst) = (history.Replay(t).Scorer, t == passage.Frames.Start);
            plain = [.. plain.Select((own, i) => Math.Exp(scores.Score(chain[i]))
                * (own * stay[i] + (i > 0 ? plain[i - 1] * (1 - stay[i - 1]) : isFirst ? 1 : 0)))];
        }

        Assert.Equal(Math.Log(plain[^1]), new ForwardScorer(history, model).Score(passage, word), 0.01);
    });

    private sealed class FixedScorer(float[] scores) : ISenoneScorer
    {
        public float Score(int senone) => scores[senone];
    }
}
