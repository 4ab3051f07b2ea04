using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Realtime;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback adapt</c>.</summary>
internal sealed class AdaptCommand
{
    private readonly Argument<string> manifest = new("manifest")
    {
        Description =
            "One speaker's recordings, each with its transcript, with none, or on several rows as listeners spelled it. "
            + "Or a profile, to make again for another model.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> output = Arguments.Path("--output", "The profile to write.", required: true);
    private readonly Option<bool> enrol =
        new("--enrol", "--enroll") { Description = "Read prompts into the microphone instead." };
    private readonly Option<int> prompts = Arguments.Number("--prompts", "How many to read.", Enrolment.Sentences.Count, 1, 200);
    private readonly Option<string> device = Arguments.Microphone();
    private readonly Option<string> grammar = Arguments.Path(
        "--grammar", "Gives the prompts, or says what untranscribed recordings hold.");
    private readonly ListOption lists = new();
    private readonly Option<string> lexicon = Arguments.Lexicon();
    private readonly Option<string> model = Arguments.Model();
    private readonly Command command;

    private AdaptCommand()
    {
        command = new Command("adapt", "Make a speaker's profile, for --profile.")
        {
            manifest, output, enrol, prompts, device, grammar, lists, lexicon, model,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(manifest) is { Tokens.Count: > 0 } == result.GetResult(enrol) is { Implicit: false })
                result.AddError("Give either a manifest or '--enrol'.");
            if (result.GetResult(lists) is not null && result.GetResult(grammar) is null)
                result.AddError("Option '--list' needs '--grammar'.");
        });
        command.SetAction(RunAsync);
    }

    public static Command Create() => new AdaptCommand().command;

    private static List<string> Prompts(Grammar? grammar, int count)
    {
        var random = new Random(0);
        var phrases = grammar is null ? null : PhraseSampler.Draw(grammar, count, random).OrderBy(_ => random.Next());
        var choice = phrases?.Where(words => !words.Contains(WordGraph.Garbage)).Select(words => string.Join(' ', words)).ToList()
            is [_, ..] drawn ? drawn : Enrolment.Sentences;
        return [.. Enumerable.Range(0, count).Select(i => choice[i % choice.Count])];
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(output);
        AtomicFile.CheckWritable(path);
        var pronunciations = Arguments.LoadLexicon(parsed, lexicon) ?? Lexicon.English;
        var supervision = new SupervisionBuilder(
            parsed.GetValue(model) is { } other ? AcousticModel.Load(other) : AcousticModel.English)
        {
            Lexicon = pronunciations,
            Grammar = parsed.GetValue(grammar) is { } rules
                ? lists.Build(GrammarBuilder.Load(rules), parsed, pronunciations)
                : null,
        };

        var source = parsed.GetValue(manifest);
        var enrolled = source is null
            ? await new Enrolment(supervision, Messages.Note).RunAsync(
                AudioDevices.Microphone(parsed.GetValue(device)),
                Prompts(supervision.Grammar, parsed.GetValue(prompts)),
                cancellation)
            : [];
        return await ProgressDisplay.RunAsync(Adapt, cancellation);

        void Adapt(TrainingMonitor monitor)
        {
            var adapter = new SpeakerAdapter(supervision, monitor);
            var profile = (source is null ? adapter.AdaptOn(enrolled) : adapter.Adapt(SpeakerAdapter.Load(source, monitor)))
                ?? throw new ReadbackException($"{source ?? "enrolment"}: none of its recordings can be used");
            profile.Save(path);
        }
    }
}
