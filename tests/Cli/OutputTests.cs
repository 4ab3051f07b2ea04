namespace Readback.Tests;

/// <summary>
/// What the built tool does with the files that it writes. Each case is a line for the shell, in a scratch folder.
/// </summary>
public sealed class OutputTests : IDisposable
{
    private readonly Scratch scratch = new();

    public OutputTests()
    {
        Needs.Linux();
        scratch.Wav("a.wav", Spoken("gear down"));
        scratch.Text("g.gram", "import <parts.position>; public <gear> = gear <position>;");
        scratch.Text("parts.gram", "grammar parts; public <position> = up | down;");
        scratch.Text("own.dictionary", "gear G IH1 R");
        scratch.Text("m.tsv", "audio\tspeaker\ttext\na.wav\tme\tgear down");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.wav", "readback listen --input a.wav --output ./a.wav")]
    [InlineData("a.wav", "readback listen --input - --output a.wav < a.wav")]
    [InlineData("a.wav", "ln -s a.wav b.wav; readback restyle b.wav a.wav --style angry")]
    [InlineData("a.wav", "ln a.wav b.wav; readback restyle a.wav b.wav --style angry")]
    [InlineData("a.wav", "readback adapt m.tsv --output a.wav")]
    [InlineData("parts.gram", "readback listen --grammar g.gram --input a.wav --output parts.gram")]
    [InlineData("own.dictionary", "readback say hi --lexicon own.dictionary --output=own.dictionary")]
    [InlineData("own.dictionary", "readback train lexicon own.dictionary --output own")]
    [InlineData("m.tsv", "readback train voice m.tsv --output m.tsv")]
    public void No_input_is_overwritten(string input, string line)
    {
        var before = File.ReadAllBytes(scratch[input]);
        AssertRefused("would be overwritten", line);
        Assert.Equal(before, File.ReadAllBytes(scratch[input]));
    }

    [Fact]
    public void Standard_output_gets_the_same_bytes_as_a_file() =>
        Shell("readback say gear up --output b.wav && readback say gear up --output - | cmp - b.wav").OrThrow();

    /// <summary>The replies are more than a pipe holds, and its reader is slower than a speaker may be.</summary>
    [Fact]
    public void Listen_gives_standard_output_to_the_replies_and_prints_its_results_with_the_messages()
    {
        scratch.Wav("a.wav", Spoken([.. Enumerable.Repeat("gear down", 6)]));
        var outcome = Shell("readback listen --input a.wav --output - | (sleep 6; cat) > b.wav").OrThrow();
        var voiced = PitchTracker.Track(AudioReader.ReadAll(scratch["b.wav"])).VoicedFrames;
        Assert.InRange((double)voiced / PitchTracker.Track(new Synthesizer().Speak("gear down")).VoicedFrames, 5.5, 6.5);
        Assert.Contains("a.wav: gear down", outcome.Error);
    }

    [Fact]
    public void The_name_of_another_format_is_refused()
    {
        AssertRefused("b.MP3: only WAV can be written", "readback say hi --output b.MP3");
        Assert.False(File.Exists(scratch["b.MP3"]));
    }

    /// <summary>The runtime's own double mapping of code counts as a file, so it is turned off.</summary>
    [Theory]
    [InlineData("say gear down")]
    [InlineData("listen --input a.wav")]
    public void A_write_that_fails_is_one_line_and_keeps_the_old_file(string command)
    {
        scratch.Text("b.wav", "old");
        AssertRefused(
            "b.wav: cannot write: the file is larger than the system allows",
            $"ulimit -f 8; DOTNET_EnableWriteXorExecute=0 readback {command} --output b.wav");
        Assert.Equal("old", File.ReadAllText(scratch["b.wav"]));
    }

    [Theory]
    [InlineData("readback say --file long.txt --output b.wav")]
    [InlineData("readback recognize --grammar g.gram -")]
    public async Task Sigterm_leaves_no_temporary_file(string line)
    {
        scratch.Text("long.txt", string.Concat(Enumerable.Repeat("This goes on and on. ", 4000)));
        using var tool = Subprocess.Start("sh", ["-c", $"cd \"$TMPDIR\"; exec {line}"], Variables);
        tool.StandardInput.Write($"OggS{new string(' ', 1000)}");
        tool.StandardInput.Flush();
        while (!tool.HasExited && TemporaryFiles().Length == 0)
            await Task.Delay(5);
        Subprocess.Terminate(tool);
        await tool.WaitForExitAsync();
        Assert.Equal(143, tool.ExitCode);
        Assert.Empty(TemporaryFiles());
        Assert.False(File.Exists(scratch["b.wav"]));
    }

    private Dictionary<string, string> Variables => new()
    {
        ["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}",
        ["TMPDIR"] = scratch.Folder,
    };

    private string[] TemporaryFiles() => Directory.GetFiles(scratch.Folder, "*.tmp");

    private Outcome Shell(string line) => Subprocess.Run("sh", ["-c", $"cd \"$TMPDIR\"; {line}"], Variables);

    private void AssertRefused(string message, string line)
    {
        var outcome = Shell(line);
        var errors = outcome.Error.Split('\n').Where(printed => printed.StartsWith("error: ", StringComparison.Ordinal));
        Assert.Contains(message, Assert.Single(errors));
        Assert.Equal(1, outcome.ExitCode);
        Assert.Empty(TemporaryFiles());
    }
}
