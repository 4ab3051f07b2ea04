using System.CommandLine;
using Readback.Dsp;

namespace Readback.Cli;

/// <summary>How a command opens the recordings that it is given, of which "-" is standard input.</summary>
internal sealed class AudioArguments
{
    private readonly Option<int> rate = Arguments.Number(
        "--rate",
        "The rate of raw 16-bit mono PCM on standard input.",
        Timing.SampleRate,
        AudioReader.MinRate,
        AudioReader.MaxRate);

    public AudioArguments(Command command) => command.Add(rate);

    public static void WarnIfTruncated(string path, AudioReader audio)
    {
        if (audio.IsTruncated)
            Messages.Warning($"{path}: the recording is cut short or damaged; what it holds was used");
    }

    public AudioReader Open(ParseResult parsed, string path)
    {
        if (path != "-")
            return AudioReader.Open(path);
        InputFile.NoteUse(StandardStreams.InputPath);
        return AudioReader.From(Console.OpenStandardInput(), "standard input", rawRate: parsed.GetValue(rate));
    }

    /// <summary>Does something with each recording. One that fails is reported, and the others still get their turn.</summary>
    public int ForEach(ParseResult parsed, IEnumerable<string> paths, Action<string, AudioReader> use)
    {
        var exitCode = ExitCode.Done;
        foreach (var path in paths)
        {
            try
            {
                using var audio = Open(parsed, path);
                use(path, audio);
                WarnIfTruncated(path, audio);
            }
            catch (ReadbackException error)
            {
                Messages.Error(error.Message);
                exitCode = ExitCode.BadInput;
            }
        }

        return exitCode;
    }
}
