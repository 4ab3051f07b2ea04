namespace Readback.Tests;

/// <summary>Audio files as other people's programs write them.</summary>
internal static class Encodings
{
    /// <param name="format">A type, and then any of SoX's options for it.</param>
    /// <param name="effects">SoX's.</param>
    public static byte[] Encode(float[] samples, string format, string effects = "")
    {
        using var scratch = new Scratch();
        var isOpus = format.StartsWith("opus", StringComparison.Ordinal);
        string[] options = [.. format.Replace("opus", "wav", StringComparison.Ordinal).Split(' ')];
        var changes = effects.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Needs.Encoder("sox", ["-R", scratch.Wav("in.wav", samples), "-t", .. options, scratch["out"], .. changes]);
        if (!isOpus)
            return File.ReadAllBytes(scratch["out"]);
        Needs.Encoder("opusenc", ["--serial", "1", scratch["out"], scratch["out.opus"]]);
        return File.ReadAllBytes(scratch["out.opus"]);
    }

    /// <param name="format">A muxer, and then any of FFmpeg's options for the output.</param>
    public static byte[] Ffmpeg(float[] samples, string format)
    {
        using var scratch = new Scratch();
        string[] input = ["-loglevel", "error", "-i", scratch.Wav("in.wav", samples)];
        Needs.Encoder("ffmpeg", [.. input, "-fflags", "+bitexact", "-f", .. format.Split(' '), scratch["out"]]);
        return File.ReadAllBytes(scratch["out"]);
    }
}
