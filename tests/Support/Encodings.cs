namespace Readback.Tests;

/// <summary>Audio files as other people's programs write them.</summary>
internal static class Encodings
{
    /// <param name="format">A type, and then any of SoX's options for it.</param>
    /// <param name="effects">SoX's.</param>
    public static byte[] Encode(float[] samples, string format, string effects = "")
    {
        Needs.Program("sox");
        using var scratch = new Scratch();
        var isOpus = format.StartsWith("opus", StringComparison.Ordinal);
        string[] options = [.. format.Replace("opus", "wav", StringComparison.Ordinal).Split(' ')];
        var changes = effects.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Subprocess.Run("sox", ["-R", scratch.Wav("in.wav", samples), "-t", .. options, scratch["out"], .. changes]).OrThrow();
        if (!isOpus)
            return File.ReadAllBytes(scratch["out"]);
        Needs.Program("opusenc");
        Subprocess.Run("opusenc", ["--serial", "1", scratch["out"], scratch["out.opus"]]).OrThrow();
        return File.ReadAllBytes(scratch["out.opus"]);
    }
}
