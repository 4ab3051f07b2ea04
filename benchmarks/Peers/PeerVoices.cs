using System.Globalization;

namespace Readback.Benchmarks;

/// <summary>Debian's speech synthesisers.</summary>
internal static class PeerVoices
{
    public static float[] Flite(string text, string voice = "slt") =>
        Speak(text, "flite", (input, output) => ["-voice", voice, "-f", input, "-o", output]);

    /// <summary>Festival is slow to start, so one run says all the texts.</summary>
    public static float[][] FestivalHts(IReadOnlyList<string> texts)
    {
        using var scratch = new Scratch();
        var commands = texts.Select((text, i) =>
            $"(utt.save.wave (utt.synth (Utterance Text \"{text.Replace('"', ' ')}\")) \"{scratch[$"{i}.wav"]}\" 'riff)");
        Subprocess.Run(
            "festival",
            ["-b", scratch.Text("say.scm", string.Join('\n', ["(voice_cmu_us_slt_arctic_hts)", .. commands]))]).OrThrow();
        return [.. texts.Select((_, i) => AudioReader.ReadAll(scratch[$"{i}.wav"]))];
    }

    /// <summary>
    /// The share of a core that Flite takes for some sentences, in one run so that starting it counts for little.
    /// </summary>
    public static double FliteCoreShare(IEnumerable<string> sentences)
    {
        using var scratch = new Scratch();
        var input = scratch.Text("in.txt", string.Join(".\n\n", sentences));
        var times = Subprocess.Run(
            "bash",
            ["-c", "TIMEFORMAT='%U %S'; time flite -voice slt -f \"$0\" -o \"$1\"", input, scratch["out.wav"]]).OrThrow().Error;
        return times.Split(' ').Sum(seconds => double.Parse(seconds, CultureInfo.InvariantCulture)) / Timing.Duration(
            AudioReader.ReadAll(scratch["out.wav"]).Length).TotalSeconds;
    }

    private static float[] Speak(string text, string program, Func<string, string, string[]> arguments)
    {
        using var scratch = new Scratch();
        Subprocess.Run(program, arguments(scratch.Text("in.txt", text), scratch["out.wav"])).OrThrow();
        return AudioReader.ReadAll(scratch["out.wav"]);
    }
}
