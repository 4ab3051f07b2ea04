namespace Readback.Benchmarks;

/// <summary>
/// The paper's comparison of codecs, over links that lose packets and flip bits. A lost packet's frames repeat the one before.
/// </summary>
internal static class LinkExperiment
{
    private const int Width = Cepstrum.Coefficients;
    private const int PacketLength = NetworkInput.FramesPerStep * Width;

    private static readonly (string Name, LossyLink Link)[] Links =
    [
        ("Perfect", new()),
        ("10% lost", new(LossRate: 0.1)),
        ("30% lost", new(LossRate: 0.3)),
        ("1% of bits wrong", new(BitErrorRate: 0.01)),
        ("5% of bits wrong", new(BitErrorRate: 0.05)),
    ];

    public static void Run(DigitTrials trials)
    {
        var equalized = new Normalization(Method.Equalization, IsGated: true);
        var quantized = new Normalization(Method.Quantization, IsGated: true);
        var split = new SplitQuantizer([.. trials.Training.SelectMany(speech => equalized.Apply(speech).Values.Chunk(Width))]);
        WarmSpeech[][] atTenDecibels = [trials.Conditions[1 + Array.IndexOf(WordAccuracy.DigitLevels, 10)]];

        Report.Table("Link", "Equalisation + SVQ", "HQ", "Over SVQ", "HQ + JUD", "Over HQ");
        foreach (var (name, link) in Links)
        {
            var svq = Scores(equalized, (values, random) => split.Transmit(values, link.BitErrorRate, random), isJoint: false);
            var plain = Scores(quantized, (values, random) => FlipBits(values, link.BitErrorRate, random), isJoint: false);
            var joint = Scores(quantized, (values, random) => FlipBits(values, link.BitErrorRate, random), isJoint: true);
            Report.Row(
                name,
                Report.WordAccuracy(svq),
                Report.WordAccuracy(plain),
                Report.PairedGain(plain, svq),
                Report.WordAccuracy(joint),
                Report.PairedGain(joint, plain));

            Score[] Scores(Normalization front, Action<float[], Random> code, bool isJoint) => trials.Run(front, speech =>
            {
                var values = front.Apply(speech).Values;
                code(values, new Random(speech.Seed));
                var variances = Lose(values, link, new Random(speech.Seed + 1));
                return new NormalizedSpeech(values, isJoint ? variances : null);
            }, atTenDecibels).ByString(.., ..);
        }
    }

    private static void FlipBits(float[] values, double bitErrorRate, Random random)
    {
        var levels = Codebook.EightCells.Levels;
        foreach (ref var value in values.AsSpan())
            value = levels[SplitQuantizer.WithBitErrors(Array.IndexOf(levels, value), levels.Length, bitErrorRate, random)];
    }

    /// <summary>Returns the uncertainty that the link leaves: a lost frame's, or what its bit errors add on average.</summary>
    private static float[] Lose(float[] values, LossyLink link, Random random)
    {
        var levels = Codebook.EightCells.Levels;
        var perError = levels.Index().Average(cell =>
            Enumerable.Range(0, Packet.CellBits).Sum(bit => MathF.Pow(cell.Item - levels[cell.Index ^ (1 << bit)], 2)));
        var variances = Array.ConvertAll(values, _ => (float)link.BitErrorRate * perError);
        for (var start = PacketLength; start < values.Length; start += PacketLength)
        {
            var end = random.Chance(link.LossRate) ? Math.Min(values.Length, start + PacketLength) : start;
            for (var at = start; at < end; at++)
                (values[at], variances[at]) = (values[at - Width], FeatureStream.LostVariance);
        }

        return variances;
    }
}
