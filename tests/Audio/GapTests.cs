namespace Readback.Tests;

/// <summary>Recordings in Opus with holes in them, as a network or a damaged disk leaves.</summary>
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
    [InlineData("webm", 1)]
    [InlineData("webm", 600)]
    [InlineData("ogg", 600)]
    public void Damage_loses_only_its_own_stretch_and_later_times_stay_right(string container, int length)
    {
        var whole = Encode(container);
        ForSeeds(30, random =>
        {
            byte[] bytes = [.. whole];
            random.NextBytes(bytes.AsSpan(random.Next(bytes.Length / 4, bytes.Length / 2), length));
            var (samples, _) = Read(bytes);
            Assert.Equal(6, Timing.Duration(samples.Length).TotalSeconds, 0.05);
            Assert.Equal(5, TimeOfSecondTone(samples), 0.05);
        });
    }

    [Fact]
    public void A_gap_of_days_is_taken_for_damage()
    {
        var (samples, isTruncated) = Read(Encode("webm", "-af", "asetpts='PTS+gte(T,2)*300000/TB'"));
        Assert.Equal((6, true), (Math.Round(Timing.Duration(samples.Length).TotalSeconds), isTruncated));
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
        Subprocess.Run("ffmpeg", ["-y", "-i", wav, .. options, "-c:a", "libopus", "-b:a", "24k", scratch[$"a.{container}"]])
            .OrThrow();
        return File.ReadAllBytes(scratch[$"a.{container}"]);
    }
}
