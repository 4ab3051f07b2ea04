namespace Readback.Benchmarks;

/// <summary>
/// The experiment of Liu et al.: the English model learns Spanish from what people who know none wrote down by ear. These
/// listeners are simulated, by PocketSphinx's English model hearing each recording at three speeds.
/// </summary>
internal static class MismatchedExperiment
{
    private const int TestPrompts = 50;
    private const int AdaptationPrompts = 120;
    private const float Beam = 10;

    private static readonly int[] ListenersRates = [14720, 16000, 17280];

    public static void Run()
    {
        var prompts = SpanishPrompts.Load();
        var (tests, heard) = (prompts[..TestPrompts], prompts[TestPrompts..(TestPrompts + AdaptationPrompts)]);

        // The phone bigram is all that is known of Spanish. It learns from the texts of the prompts that are not used otherwise.
        var spanish = new PhoneBigram(prompts[(TestPrompts + AdaptationPrompts)..].Select(prompt => prompt.Phones));
        var spellings = Array.ConvertAll(ListenersRates, rate => PocketSphinx.Transcribe(
            Array.ConvertAll(heard, prompt => Resampler.Convert(prompt.Samples, rate, Timing.SampleRate)), hasty: true));
        var byEar = new SupervisionBuilder(AcousticModel.English) { Language = spanish, MinMargin = float.NegativeInfinity };
        var native = new SupervisionBuilder(AcousticModel.English)
        {
            Lexicon = Lexicon.Parse(string.Join('\n', heard.Select((prompt, i) => $"p{i} {string.Join(' ', prompt.Phones)}"))),
            MinMargin = float.NegativeInfinity,
        };

        var phones = tests.Sum(test => test.Phones.Length);
        var minutes = Timing.Duration(heard.Sum(prompt => prompt.Samples.Length)).TotalMinutes;
        Console.WriteLine($"\n{minutes:F1} minutes to adapt on; {phones} phones to test on");
        Report.Table("Phone errors (%)", "Default scorer", "Gaussians alone");
        Row("Unadapted", null);
        Row("Self-trained", Adapt(byEar, _ => []));
        Row("Probabilistic transcripts", Adapt(byEar, i => [.. spellings.Select(listener => listener[i])]));
        Row("True phones, for comparison", Adapt(native, i => [$"p{i}"]));

        SpeakerProfile? Adapt(SupervisionBuilder supervision, Func<int, string[]> transcripts) =>
            new SpeakerAdapter(supervision, TrainingMonitor.Silent)
                .Adapt([.. heard.Select((prompt, i) => new SpeechSample(prompt.Name, prompt.Samples, transcripts(i)))]);

        void Row(string name, SpeakerProfile? profile)
        {
            var model = new RecognizerOptions { Profile = profile }.ModelInUse;
            var loop = new TriphoneGraph(spanish.Loop(), model.Tree, model.Bigram.SelfLoops, forAlignment: true);
            var errors = new[] { Scorer.Fused, Scorer.Jud }.Select(scorer =>
                Cores.Map(tests, test => PhoneErrors(test, model, loop, scorer)).Sum() / (double)phones);
            Report.Row(errors.Select(Report.Percent).Prepend(name));
        }
    }

    private static int PhoneErrors(SpanishPrompt test, AcousticModel model, TriphoneGraph loop, Scorer scorer)
    {
        var states = new ObservedRecording(model, test.Samples).Align(loop.Graph, Beam, isFinal: _ => true, scorer)!.States;
        var phones = states.Select(state => loop.ArcOfState(state).Phoneme.Phone).Where(phone => phone != Phone.Silence).ToList();
        return EditDistance.Between(
            [.. test.Phones.Select(phone => (int)phone)],
            [.. phones.Where((phone, i) => i == 0 || phone != phones[i - 1]).Select(phone => (int)phone)]);
    }
}
