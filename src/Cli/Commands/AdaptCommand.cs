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
    private readonly Option<int> prompts =
        Arguments.Number("--prompts", "How many to read.", Enrolment.DefaultPrompts, 1, Enrolment.MaxPrompts);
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

        var (source, enrolment) = (parsed.GetValue(manifest), new Enrolment(supervision));
        if (source is null)
        {
            var lines = enrolment.Prompts(parsed.GetValue(prompts));
            await new Prompter(AudioDevices.Microphone(parsed.GetValue(device)), Messages.Note)
                .RunAsync(lines, (i, samples) => enrolment.Add(lines[i], samples), isWanted: _ => true, cancellation);
        }

        return await ProgressDisplay.RunAsync(Adapt, cancellation);

        void Adapt(TrainingMonitor monitor)
        {
            var profile = (source is null
                    ? enrolment.CreateProfile(monitor)
                    : new SpeakerAdapter(supervision, monitor).Adapt(SpeechSamples.Load(source, monitor)))
                ?? throw new ReadbackException($"{source ?? "enrolment"}: none of its recordings can be used");
            profile.Save(path);
        }
    }
}
