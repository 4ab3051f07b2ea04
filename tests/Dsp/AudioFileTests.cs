namespace Readback.Tests;

public sealed class AudioFileTests : IDisposable
{
    private static readonly float[] Original = Tone(440, 8000);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("wav", "-b 8", 0.02f)]
    [InlineData("wav", "-b 24 -r 44100 -c 2", 1e-3f)]
    [InlineData("wav", "-b 32 -r 192000", 1e-3f)]
    [InlineData("wav", "-e float -b 32", 1e-4f)]
    [InlineData("wav", "-e float -b 64", 1e-4f)]
    [InlineData("wav", "-e mu-law -r 8000", 0.03f)]
    [InlineData("wav", "-e a-law -r 8000", 0.03f)]
    [InlineData("flac", "-b 16 -r 48000 -c 2", 1e-3f)]
    [InlineData("ogg", "-r 22050", 0.05f)]
    public void What_sox_writes_is_read_as_the_same_sound_whatever_its_name(string type, string format, float tolerance)
    {
        Needs.Program("sox");
        Subprocess.Run("sox", ["-D", scratch.Wav("in.wav", Original), "-t", type, .. format.Split(' '), scratch["out.bin"]])
            .OrThrow();
        AssertClose(Original[400..7600], AudioReader.ReadAll(scratch["out.bin"])[400..7600], tolerance);
    }

    [Fact]
    public void Opus_is_trimmed_to_the_length_and_time_that_were_encoded()
    {
        Needs.Program("opusenc");
        Subprocess.Run("opusenc", ["--bitrate", "96", scratch.Wav("in.wav", Original), scratch["out.opus"]]).OrThrow();
        var decoded = AudioReader.ReadAll(scratch["out.opus"]);
        Assert.Equal(Original.Length, decoded.Length);
        AssertClose(Original[800..7200], decoded[800..7200], 0.06f);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(uint.MaxValue)]
    public void A_wav_from_a_pipe_is_read_to_its_end(uint statedLength)
    {
        var bytes = File.ReadAllBytes(scratch.Wav("a.wav", Original));
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf("data"u8) + 4), statedLength);
        File.WriteAllBytes(scratch["a.wav"], bytes);
        AssertClose(Original, AudioReader.ReadAll(scratch["a.wav"]), 1e-4f);
    }

    [Fact]
    public void A_damaged_file_gives_audio_or_an_error_that_names_it() => ForSeeds(200, random =>
    {
        var bytes = File.ReadAllBytes(scratch.Wav("a.wav", Original[..500]));
        for (var i = 0; i < 3; i++)
            bytes[random.Next(48)] = (byte)random.Next(256);
        File.WriteAllBytes(scratch["a.wav"], bytes[..random.Next(bytes.Length)]);
        if (Record.Exception(() => AudioReader.ReadAll(scratch["a.wav"])) is { } error)
            Assert.StartsWith(scratch["a.wav"], Assert.IsType<ReadbackException>(error).Message);
    });

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        var path = scratch.Text("kept.txt", "old");
        Assert.Throws<InvalidOperationException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new InvalidOperationException();
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Theory]
    [InlineData("EFBBBF 63 61 66 C3A9 0D0A")]
    [InlineData("63 61 66 E9 0D")]
    [InlineData("FFFE 6300 6100 6600 E900 0A00")]
    [InlineData("6300 6100 6600 E900 0A00")]
    [InlineData("FEFF 0063 0061 0066 00E9 000A")]
    public void Text_is_the_same_in_any_common_encoding(string hex)
    {
        File.WriteAllBytes(scratch["a.txt"], Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal)));
        Assert.Equal("café\n", InputFile.ReadText(scratch["a.txt"], 1 << 20));
    }
}
