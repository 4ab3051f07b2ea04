namespace Readback.Tests;

/// <summary>The tool among other programs: pipes, full disks, code pages and patterns.</summary>
public sealed class StreamTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StreamTests()
    {
        Needs.Linux();
        scratch.Wav("a.wav", Spoken("landing gear down"));
        scratch.Text("a.gram", "public <gear> = landing gear (down {place=\"café\u202E\"} | up);");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Listening_ends_when_its_reader_does_although_nothing_more_is_said()
    {
        var script =
            "(tail -c +45 a.wav; cat /dev/zero) | timeout 100 \"$0\" listen --input - --no-reply --grammar a.gram | head -1";
        var outcome = Shell($"{script}; echo ${{PIPESTATUS[1]}}");
        Assert.StartsWith("-: landing gear down", outcome.Lines[0]);
        Assert.NotEqual("124", outcome.Lines[1]);
    }

    [Fact]
    public void A_full_disk_on_standard_output_is_named()
    {
        var outcome = Shell("\"$0\" recognize --grammar a.gram a.wav >/dev/full");
        Assert.Equal(
            (1, "error: standard output: cannot write: No space left on device"), (outcome.ExitCode, outcome.Error.Trim()));
    }

    [Fact]
    public void A_pattern_that_no_shell_expanded_is_expanded_and_results_are_utf_8_that_cannot_steer_a_terminal()
    {
        var lines = Shell(
            "cp a.wav b.wav; export LANG=en_US.ISO-8859-1; "
            + "for o in --json ''; do \"$0\" recognize $o --grammar a.gram '*.wav'; done").Lines;
        Assert.Equal(["a.wav", "b.wav"], lines[2..].Select(line => line.Split(':')[0]));
        Assert.All(lines[..2], line => Assert.Contains("\"café\\u202E\"", line));
        Assert.All(lines[2..], line => Assert.Contains("café\uFFFD", line));
    }

    private Outcome Shell(string script) => Subprocess.Run("bash", ["-c", $"cd \"$1\"; {script}", Places.Tool, scratch.Folder]);
}
