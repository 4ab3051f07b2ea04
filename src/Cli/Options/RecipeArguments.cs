using System.CommandLine;
using Readback.Modeling;
using Readback.Training;

namespace Readback.Cli;

/// <summary>What the commands that train an acoustic model, or a part of one, learn from.</summary>
internal sealed class RecipeArguments
{
    private readonly Argument<string[]> manifests = Arguments.Files("manifest", "Lists of recordings with their transcripts.");
    private readonly Option<string[]> labelled =
        Arguments.Paths("--model-labelled", "Lists of recordings that a model transcribed, with some wrong words.");
    private readonly Option<string[]> noise = Arguments.Paths("--noise", "Recordings of noise to mix in, or folders of them.");
    private readonly Option<string[]> rooms = Arguments.Paths("--rooms", "Room impulse responses, or folders of them.");
    private readonly Option<string[]> texts = Arguments.Paths("--texts", "Text files of what users may say, to count words in.");
    private readonly Option<int> senones =
        Arguments.Number("--senones", "The most tied states.", ModelRecipe.DefaultSenones, SenoneTree.Roots, 8000);
    private readonly Option<bool> plain = new("--no-stress") { Description = "Do not add restyled copies of the speech." };
    private readonly Option<string> work = Arguments.Path(
        "--work", "A folder for checkpoints; run again to resume. [default: the output's name with .work]");

    public RecipeArguments(Command command)
    {
        command.Add(manifests);
        foreach (var option in (Option[])[labelled, noise, rooms, texts, senones, plain, work])
            command.Add(option);
    }

    public ModelRecipe Read(ParseResult parsed, string output) => new(
        parsed.GetRequiredValue(manifests),
        Arguments.Expand(parsed.GetValue(noise)),
        Arguments.Expand(parsed.GetValue(rooms)),
        parsed.GetValue(work) ?? $"{output}.work")
    {
        ModelLabelled = parsed.GetValue(labelled) ?? [],
        Texts = parsed.GetValue(texts) ?? [],
        Senones = parsed.GetValue(senones),
        AddsStress = !parsed.GetValue(plain),
    };
}
