namespace Readback.Benchmarks;

/// <summary>The phrases of rivals.tsv, which sound almost like commands, in three of Flite's synthetic voices.</summary>
internal static class RivalTable
{
    private static readonly string[] Voices = ["rms", "awb", "kal16"];

    public static Trial[] Listen(RecognizerOptions options)
    {
        var grammar = Grammar.Load(CaseTables.PathOf("rivals.gram"));
        return Cores.Map([.. from row in CaseTables.Rows("rivals.tsv") from voice in Voices select (row, voice)], trial =>
        {
            var (wakePhrase, said, expected) = (trial.row[0].Split(' ').ElementAtOrDefault(1), trial.row[1], trial.row[2]);
            var results = new Evaluator(grammar, options with { WakePhrase = wakePhrase }).Listen(
                [.. new float[Timing.Samples(0.3)], .. PeerVoices.Flite(said, trial.voice), .. new float[Timing.Samples(2)]]);
            var obeyed = Evaluator.Accepted(results).Select(answer => answer.Text).DefaultIfEmpty("-");
            return new Trial(said, expected, string.Join(" | ", obeyed));
        });
    }

    /// <param name="Expected">The commands to obey, or a dash for none. After a question mark, to miss some is right too.</param>
    internal sealed record Trial(string Said, string Expected, string Obeyed)
    {
        public bool IsRight => Obeyed == Expected.TrimEnd('?')
            || (Expected.EndsWith('?') && (Obeyed == "-" || Expected.StartsWith($"{Obeyed} |", StringComparison.Ordinal)));

        public bool IsReversed => !IsRight && Obeyed.Split(' ').Intersect(Said.Split(' ').SelectMany(Opposites.Of)).Any();
    }
}
