using System.CommandLine;
using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary><c>readback restyle</c>.</summary>
internal static class RestyleCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("in") { Description = "A recording of neutral speech." };
        var output = new Argument<string>("out") { Description = "The WAV file to write, or - for standard output." };
        var style = Arguments.Style(withAuto: false);
        (style.Required, style.Description) = (true, "The manner of speaking.");
        var intensity = Arguments.Intensity();
        var seed = Arguments.Seed();
        var draws = Arguments.Number(
            "--draws", "How many times to draw while the result still seems neutral.", Restyler.MaxDraws, 1, Restyler.MaxDraws);
        var styles = Arguments.Styles();
        var command = new Command(
            "restyle", "Make a recording of anyone sound stressed.") { input, output, style, intensity, seed, draws, styles };
        var recordings = new AudioArguments(command);
        command.SetAction((parsed, cancellation) =>
        {
            var set = parsed.GetValue(styles) is { } path ? StyleSet.Load(path) : StyleSet.Learned;
            var restyler = new Restyler(set, parsed.GetValue(style), parsed.GetValue(seed))
            {
                Intensity = parsed.GetValue(intensity),
                Draws = parsed.GetValue(draws),
            };
            return Task.FromResult(recordings.ForEach(parsed, [parsed.GetRequiredValue(input)], (_, audio) =>
                SayCommand.Save(restyler.Restyle(Passages.Of(audio)), parsed.GetRequiredValue(output), cancellation)));
        });
        return command;
    }
}
