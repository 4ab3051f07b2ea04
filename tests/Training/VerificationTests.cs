namespace Readback.Tests;

public class VerificationTests
{
    [Fact]
    public void A_classifier_learns_the_true_probabilities_of_a_rule_that_no_line_separates()
    {
        var random = new Random(0);
        float[][] points = [.. Enumerable.Range(0, 6000).Select(_ => new[] { 10 + random.Gaussian(), 50 * random.Gaussian() })];
        var examples = points.Select(
            point => random.Chance(Truth(point)) ? new Choice([point], [true, false]) : new([point], [false, true]));
        var classifier = ClassifierTrainer.Train([.. examples], priorPrecision: 1, Classifier.Zero());
        Assert.InRange(points.Average(point => Math.Abs(classifier.Probabilities(point)[0] - Truth(point))), 0, 0.04);

        static float Truth(float[] point) => 1 / (1 + MathF.Exp(-2 * (point[0] - 10) * point[1] / 50));
    }

    [Fact]
    public void A_classifier_learns_which_row_is_to_blame_when_it_is_told_only_that_some_row_is()
    {
        // The odds of a fault are the sum of the rows' own, which are exp(2x - 3).
        var random = new Random(0);
        Choice[] examples =
        [
            .. from _ in Enumerable.Range(0, 6000)
               let rows = Enumerable.Range(0, random.Next(1, 6)).Select(_ => new[] { random.Gaussian() }).ToArray()
               let isRight = random.Chance(1 / (1 + rows.Sum(row => MathF.Exp(2 * row[0] - 3))))
               select new Choice(rows, [isRight, .. rows.Select(_ => !isRight)]),
        ];
        var classifier = ClassifierTrainer.Train(examples, priorPrecision: 3, Classifier.Zero());
        float[] odds = [1, MathF.Exp(-1), MathF.Exp(-3), MathF.Exp(1)];
        AssertClose(odds.Select(one => one / odds.Sum()), classifier.Probabilities([1], [0], [2]), 0.06f);
    }

    [Fact]
    public void An_unknown_neighbour_gives_every_senone_that_some_neighbour_would() => ForSeeds(50, random =>
    {
        var (tree, phones) = (AcousticModel.English.Tree, Enum.GetValues<Phone>());
        var triphone = new Triphone(
            random.Pick(phones), random.Pick(phones[1..]), random.Pick(phones), (WordPosition)random.Next(4));
        var state = random.Next(SenoneTree.StatesPerPhone);
        var possible = from left in triphone.Position.StartsWord() ? phones : [triphone.Left]
                       from right in triphone.Position.EndsWord() ? phones : [triphone.Right]
                       select tree.SenoneOf(triphone with { Left = left, Right = right }, state);
        Assert.Subset(tree.SenonesOf(triphone, state).ToHashSet(), possible.ToHashSet());
        Assert.All(tree.SenonesOf(triphone, state), senone => Assert.Equal(triphone.Centre, tree.PhonesOfSenones()[senone]));
    });

    [Theory]
    [InlineData("open the door", "open the door", "")]
    [InlineData("please open a door thank you", "open the door", "")]
    [InlineData("go too", "go two", "")]
    [InlineData("open the door word", "open the door", "")]
    [InlineData("open the door", "open the drawer", nameof(Fault.UnknownWord))]
    [InlineData("open a window", "open big doors", nameof(Fault.UnknownCommand))]
    [InlineData("open up my window wide", "open big doors", nameof(Fault.Unrelated))]
    [InlineData("open the", "open the door", nameof(Fault.Incomplete))]
    [InlineData("don't open the door", "open the door", nameof(Fault.OtherWords))]
    [InlineData("open the door some time tomorrow", "open the door", nameof(Fault.OtherWords))]
    [InlineData("thank open the door", "open the door", nameof(Fault.OtherWords))]
    public void A_hypothesis_is_right_if_it_is_the_whole_breath_but_for_articles_courtesies_and_a_further_command(
        string said, string heard, string fault)
    {
        AlignedWord[] spoken = [.. said.Split(' ').Select((word, i) => new AlignedWord(word, 31 * i, 31 * i + 30, []))];
        var start = spoken.First(word => word.Text == heard.Split(' ')[0]).Start;
        var words = heard.Split(' ').Select((word, i) =>
            new WordHypothesis(
                word, UtteranceRole.Command, 0, [new PhoneSegment(Phone.AX, start + 31 * i, start + 31 * i + 30)], 0));
        var (hypothesis, reference) =
            (new Hypothesis([.. words], 0), new Reference(spoken, Grammar.Parse("public <any> = word;")));
        Assert.Equal(fault, reference.IsRight(hypothesis) ? "" : $"{reference.FaultOf(hypothesis)}");
    }

    [Fact]
    public void A_link_loses_its_share_of_packets_and_bits()
    {
        Packet[] arrived = [.. new LossyLink(0.2, 3, 0.01).Carry(Enumerable.Repeat(default(Packet), 20_000), new Random(0))];
        Assert.Equal(0.2, arrived.Average(packet => packet.IsLost ? 1 : 0), 0.02);
        Assert.Equal(1.17, arrived.Where(packet => !packet.IsLost).Average(packet => (int)UInt128.PopCount(packet.Cells)), 0.05);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(1.5)]
    public void A_change_of_tempo_leaves_the_pitch_and_the_level(double tempo)
    {
        var stretched = Wsola.Stretch(Tone(210, 16000), tempo);
        Assert.Equal(16000 / tempo, stretched.Length, (double)Timing.FrameShift);
        Assert.Equal(210, Enumerable.Range(10, 30).Select(step => 10 * step).MaxBy(hertz => PowerAt(stretched, hertz)));
        Assert.Equal(Decibels.Level(Tone(210, 16000)), Decibels.Level(stretched), 0.3);
    }
}
