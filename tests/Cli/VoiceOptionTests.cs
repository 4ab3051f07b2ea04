using System.Diagnostics;
using System.Text.Json;

namespace Readback.Tests;

public sealed class VoiceOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_built_in_voice_is_named_and_a_file_of_that_name_comes_first()
    {
        AssertClose(new Synthesizer(Voice.Male).Speak("gear down"), SayWith("male"), 1e-4f);
        File.Copy(Path.Combine(Places.Repository, "tests", "Stored", "v1.voice"), scratch["male"]);
        AssertClose(new Synthesizer(Voice.Load(scratch["male"])).Speak("gear down"), SayWith("male"), 1e-4f);
    }

    [Fact]
    public void Stress_says_when_it_is_unsure()
    {
        // With no weights, every style is as likely as neutral.
        var blind = new StressClassifier([new float[9], new float[9], new float[9]], [0, 0, 0], [-1, -1, -1]);
        (StyleSet.Learned with { Classifier = blind }).Save(scratch["blind.styles"]);
        string[] arguments = ["stress", scratch.Wav("a.wav", Spoken("gear down")), "--styles", scratch["blind.styles"]];
        Assert.EndsWith(
            ": neutral (unsure: or loud or lombard or angry)", Subprocess.Run(Places.Tool, arguments).OrThrow().Lines[0]);
        var json = JsonElement.Parse(Subprocess.Run(Places.Tool, [.. arguments, "--json"]).OrThrow().Output);
        Assert.True(json.GetProperty("unsure").GetBoolean());
        Assert.Equal(3, json.GetProperty("rivals").GetArrayLength());
    }

    private float[] SayWith(string voice)
    {
        var start = new ProcessStartInfo(Places.Tool, ["say", "gear down", "--voice", voice, "--output", "a.wav"])
        {
            WorkingDirectory = scratch.Folder,
        };
        using var process = Process.Start(start);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return AudioReader.ReadAll(scratch["a.wav"]);
    }
}
