namespace Readback.Tests;

/// <summary>What some tests cannot do without. They skip where it is missing, but fail in CI.</summary>
internal static class Needs
{
    public static void Recordings() => Require(Directory.Exists(Places.Data("")), $"the recordings in {Places.Shared}");

    public static void Rescorer()
    {
        Recordings();
        Require(Directory.Exists(Places.Rescorer), $"the rescorer's model in {Places.Rescorer}");
    }

    public static void Program(string name) => Require(Subprocess.Find(name) is not null, $"the program {name}");

    /// <summary>Builds of SoX and FFmpeg differ in their codecs, and only a trial shows whether one has the codec.</summary>
    public static void Encoder(string program, string[] arguments)
    {
        Program(program);
        var outcome = Subprocess.Run(program, arguments);
        Require(outcome.ExitCode == 0, $"a {program} that can do this: {outcome.Error.Trim()}");
    }

    public static void Linux() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");

    private static void Require(bool isThere, string what)
    {
        Assert.False(!isThere && Environment.GetEnvironmentVariable("CI") == "true", $"CI lacks {what}.");
        Assert.SkipUnless(isThere, $"Needs {what}.");
    }
}
