namespace Readback.Tests;

/// <summary>Recordings with holes in them, as a network or a damaged disk leaves.</summary>
public sealed class GapTests : IDisposable
{
    private readonly Scratch scratch = new();

    public GapTests() => Needs.Program("ffmpeg");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_gap_in_the_timestamps_of_webm_is_silence()
    {
        var (samples, _) = Read(Encode("webm", "-af", "asetpts='PTS+gte(T,2)*3/TB'"));
        Assert.Equal(9, Timing.Duration(samples.Length).TotalSeconds, 0.05);
        Assert.Equal(8, TimeOfSecondTone(samples), 0.05);
        Assert.Equal(0, Peak(samples[Timing.Samples(2.2)..Timing.Samples(4.8)]));
    }

    [Theory]
    [InlineData("ogg", "libopus")]
    [InlineData("ogg", "libvorbis")]
    [InlineData("webm", "libvorbis")]
    public void Nor_does_a_gap_in_the_others_move_later_times(string container, string codec)
    {
        var (samples, _) = Read(Encode(container, "-af", "asetpts='PTS+gte(T,2)*3/TB'", "-c:a", codec));
        Assert.Equal(9, Timing.Duration(samples.Length).TotalSeconds, 0.1);
        Assert.Equal(8, TimeOfSecondTone(samples), 0.1);
    }

    [Theory]
    [InlineData("webm", 1)]
    [InlineData("webm", 600)]
    [InlineData("ogg", 600)]
    [InlineData("ogg", 1, "libvorbis")]
    public void Damage_loses_only_its_own_stretch_and_later_times_stay_right(
        string container, int length, string codec = "libopus")
    {
        // Vorbis begins with kilobytes of codebooks, without which nothing can be decoded.
        var whole = Encode(container, "-c:a", codec);
        var firstAudio = codec == "libopus" ? 0 : whole.Length / 3;
        ForSeeds(30, random =>
        {
            byte[] bytes = [.. whole];
            random.NextBytes(bytes.AsSpan(firstAudio + random.Next(bytes.Length / 4, bytes.Length / 2), length));
            var (samples, _) = Read(bytes);
            Assert.Equal(6, Timing.Duration(samples.Length).TotalSeconds, 0.05);
            Assert.Equal(5, TimeOfSecondTone(samples), 0.05);
        });
    }

    [Fact]
    public void A_comment_of_a_megabyte_is_passed_over()
    {
        var comment = scratch.Text("comment.txt", $";FFMETADATA1\ntitle={new string('a', 1 << 20)}");
        var wav = scratch.Wav("a.wav", Tone(400, Timing.Samples(1)));
        Subprocess.Run("ffmpeg", ["-i", wav, "-i", comment, "-map_metadata", "1", "-c:a", "libvorbis", scratch["a.ogg"]])
            .OrThrow();
        var (samples, isTruncated) = Read(File.ReadAllBytes(scratch["a.ogg"]));
        Assert.Equal((Timing.Samples(1), false), (samples.Length, isTruncated));
    }

    [Fact]
    public void A_gap_of_days_is_taken_for_damage()
    {
        var (samples, isTruncated) = Read(Encode("webm", "-af", "asetpts='PTS+gte(T,2)*300000/TB'"));
        Assert.Equal((6, true), (Math.Round(Timing.Duration(samples.Length).TotalSeconds), isTruncated));
    }

    [Theory]
    [InlineData("ogg")]
    [InlineData("webm")]
    public void So_is_one_in_vorbis(string container)
    {
        var (samples, _) = Read(Encode(container, "-af", "asetpts='PTS+gte(T,2)*30000/TB'", "-c:a", "libvorbis"));
        Assert.Equal(6, Timing.Duration(samples.Length).TotalSeconds, 0.1);
    }

    private static double TimeOfSecondTone(float[] samples) =>
        0.01 * (1 + Array.FindLastIndex([.. samples[..^800].Chunk(160).SkipLast(1)], frame => PowerAt(frame, 1500) < 500));

    private static (float[] Samples, bool IsTruncated) Read(byte[] bytes)
    {
        using var reader = AudioReader.From(new MemoryStream(bytes), "a");
        return (reader.ReadToEnd(), reader.IsTruncated);
    }

    private byte[] Encode(string container, params string[] options)
    {
        var wav = scratch.Wav("a.wav", [.. Tone(400, Timing.Samples(5)), .. Tone(1500, Timing.Samples(1))]);
        Subprocess.Run("ffmpeg", ["-y", "-i", wav, "-c:a", "libopus", "-b:a", "24k", .. options, scratch[$"a.{container}"]])
            .OrThrow();
        return File.ReadAllBytes(scratch[$"a.{container}"]);
    }
}
