namespace Readback.Benchmarks;

/// <summary>Real sentences, each dictated just after a synthetic "take a note", beside the rescorer by itself.</summary>
internal static class Dictation
{
    public static void Run()
    {
        var grammar = Grammar.Parse("public <note> = take a note <GARBAGE> {text}; public <gear> = gear (up | down);");
        var (sentences, opening) = (DevData.Load("crowd-dev.tsv"), PeerVoices.Flite("take a note", "rms"));
        var evaluator = new Evaluator(grammar, DevData.Options with { Rescorer = DevData.Moonshine });

        Report.Table("Dictation", "Sentences", "Word errors (%)");
        Row("As a note", samples => Evaluator.Accepted(evaluator.Listen(NearMisses.InOneBreath(opening, samples)))
            .FirstOrDefault()?.Slots.GetValueOrDefault("text") ?? "");
        Row("Moonshine alone", samples => DevData.Moonshine.Transcribe(samples));

        void Row(string name, Func<float[], string> transcribe) => Report.Row(
            name,
            $"{sentences.Length}",
            Report.WordErrors(Cores.Map(sentences, test => test.Judge([test.Truth with { Text = transcribe(test.Samples) }]))));
    }
}
