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
    [InlineData("aiff", "-b 8", 0.02f)]
    [InlineData("aiff", "-b 24 -r 44100 -c 6", 1e-3f)]
    [InlineData("aifc", "-e float -b 32", 1e-4f)]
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
    public void Rf64_takes_its_length_from_the_long_chunk()
    {
        var wav = File.ReadAllBytes(scratch.Wav("a.wav", Original));
        var data = wav.AsSpan().IndexOf("data"u8);
        File.WriteAllBytes(scratch["a.wav"],
        [
            .. "RF64"u8, 255, 255, 255, 255, .. "WAVE"u8,
            .. "ds64"u8, 28, 0, 0, 0, .. new byte[8], .. BitConverter.GetBytes(16000L), .. new byte[12],
            .. wav[12..data], .. "odd "u8, 1, 0, 0, 0, 7, 0,
            .. "data"u8, 255, 255, 255, 255, .. wav[(data + 8)..], .. "LIST and more"u8,
        ]);
        AssertClose(Original, AudioReader.ReadAll(scratch["a.wav"]), 1e-4f);
    }

    [Theory]
    [InlineData("remix 1 1v-1", 1)]
    [InlineData("remix 1 1v-1 1v-1 1", 1)]
    [InlineData("remix 0 1", 0.5f)]
    public void Channels_in_opposite_phase_or_silent_lose_nothing(string effect, float gain)
    {
        Needs.Program("sox");
        Subprocess.Run("sox", ["-D", scratch.Wav("in.wav", Original), scratch["out.wav"], .. effect.Split(' ')]).OrThrow();
        AssertClose(Original.Select(sample => gain * sample), AudioReader.ReadAll(scratch["out.wav"]), 1e-4f);
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("aiff")]
    [InlineData("flac")]
    [InlineData("mp3")]
    [InlineData("ogg")]
    [InlineData("opus")]
    public void Only_a_recording_that_is_cut_short_is_said_to_be_and_it_gives_what_it_holds(string type)
    {
        var bytes = Encodings.Encode(Noise(10 * Timing.SampleRate), type);
        Check(bytes.Length, isTruncated: false, 10, 10.2);
        Check(bytes.Length * 7 / 10 + 1, isTruncated: true, 5, 7.2);

        void Check(int length, bool isTruncated, double least, double most)
        {
            using var reader = AudioReader.From(new MemoryStream(bytes[..length]), type);
            Assert.InRange(Timing.Duration(reader.ReadToEnd().Length).TotalSeconds, least, most);
            Assert.Equal(isTruncated, reader.IsTruncated);
        }
    }

    [Fact]
    public void Raw_samples_that_begin_like_an_mp3_are_still_raw()
    {
        using var reader = AudioReader.From(new MemoryStream([0xFF, 0xFB, 0x90, 0x00, .. new byte[1996]]), "raw", rawRate: 16000);
        Assert.Equal([-1025 / 32768f, 144 / 32768f, .. new float[998]], reader.ReadToEnd());
    }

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
    [InlineData("EFBBBF 63 61 66 E9 0A")]
    [InlineData("FFFE 6300 6100 6600 E900 0A00")]
    [InlineData("6300 6100 6600 E900 0A00")]
    [InlineData("FEFF 0063 0061 0066 00E9 000A")]
    public void Text_is_the_same_in_any_common_encoding(string hex)
    {
        File.WriteAllBytes(scratch["a.txt"], Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal)));
        Assert.Equal("café\n", InputFile.ReadText(scratch["a.txt"], 1 << 20));
    }
}
