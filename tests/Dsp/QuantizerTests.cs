namespace Readback.Tests;

public class QuantizerTests
{
    private const int Width = Cepstrum.Coefficients;

    [Fact]
    public void Eight_cells_have_the_published_thresholds_and_levels()
    {
        AssertClose([-1.748f, -1.050f, -0.5006f, 0, 0.5006f, 1.050f, 1.748f], Codebook.EightCells.Thresholds, 1e-3f);
        AssertClose([-2.152f, -1.344f, -0.756f, -0.2451f, 0.2451f, 0.756f, 1.344f, 2.152f], Codebook.EightCells.Levels, 1e-3f);
    }

    [Fact]
    public void Two_cells_have_the_mean_and_variance_of_a_half_gaussian()
    {
        var codebook = new Codebook(2);
        Assert.Equal(Math.Sqrt(2 / Math.PI), codebook.Levels[1], 1e-5);
        Assert.Equal(1 - 2 / Math.PI, codebook.Variances[1], 1e-5);
    }

    [Fact]
    public void A_rank_counts_among_the_last_hundred_values_with_itself()
    {
        var window = new MovingWindow();
        foreach (var value in Enumerable.Range(-500, 599))
            window.Push(value);
        Assert.Equal([0.005f, 0.305f, 0.995f], [window.Rank(-1), window.Rank(29.5f), window.Rank(1000)]);
    }

    [Fact]
    public void Shifting_and_scaling_the_input_leaves_the_cells_unchanged() => ForSeeds(10, random =>
    {
        float[] frames = [.. Enumerable.Range(0, 300 * Width).Select(_ => (float)random.Next(4096))];
        var (scale, shift) = (random.Next(1, 50), random.Next(-1000, 1000));
        Assert.Equal(Cells(frames), Cells([.. frames.Select(value => scale * value + shift)]));
    });

    [Fact]
    public void The_cells_up_to_a_frame_do_not_depend_on_later_audio() => ForSeeds(5, random =>
    {
        var speech = Spoken("turn left heading two seven zero");
        var frames = random.Next(60, 180);
        var cut = (frames - 1) * Timing.FrameShift + Timing.FrameLength;
        var (whole, altered) = (LiveCells(speech), LiveCells([.. speech[..cut], .. Noise(speech.Length - cut, amplitude: 0.5f)]));
        Assert.Equal(whole[..(frames * Width)], altered[..(frames * Width)]);
        Assert.NotEqual(whole[..((frames + 3) * Width)], altered[..((frames + 3) * Width)]);
    });

    [Fact]
    public void A_drifted_histogram_is_shifted_back_and_counts_as_uncertainty()
    {
        var shift = new HistogramShift(
            Codebook.EightCells, new Compensation(Shift: 1, NoiseUncertainty: 2, QuantizationUncertainty: 1));
        var (cells, values, variances) = (Enumerable.Repeat((byte)5, Width).ToArray(), new float[Width], new float[Width]);
        for (var i = 0; i < MovingWindow.Length; i++)
            shift.Admit(cells);
        shift.Restore(cells, values, variances);

        const double Median = (0.5006 + 1.050) / 2;
        Assert.Equal(0.756 - Median, values[0], 1e-3);
        Assert.Equal(2 * Median * Median, variances[0], 1e-3);
    }

    [Theory]
    [InlineData(0, 0.495f)]
    [InlineData(50, 0.663f)]
    public void Anchors_keep_a_repeated_value_from_becoming_the_middle_of_the_histogram(int anchors, float rank)
    {
        var quantizer = new HistogramQuantizer(Codebook.EightCells, Noise(100 * Width), anchors);
        for (var i = 0; i < 300; i++)
            quantizer.Admit([.. Enumerable.Repeat(10f, Width)]);
        Assert.Equal(rank, quantizer.Rank(0, 10), 0.01f);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 1 - 0.756 / 2.152)]
    public void The_shift_and_the_uncertainty_grow_as_the_noise_rises_into_the_speech(byte noiseCell, double presence)
    {
        var shift = new HistogramShift(Codebook.EightCells, new Compensation(1, 2, 0) { FollowsNoise = true });
        byte[] noise = [noiseCell, .. Enumerable.Repeat((byte)6, Width - 1)];
        var (values, variances) = (new float[Width], new float[Width]);
        for (var i = 0; i < 1000; i++)
            shift.Noise.Admit(noise);

        shift.Restore(noise, values, variances);
        Assert.Equal(1.344 * (1 - presence), values[1], 2e-3);
        Assert.Equal(2 * presence, variances[1], 2e-3);
        shift.Restore([7, .. noise[1..]], values, variances);
        Assert.Equal(0, variances[1]);
    }

    [Fact]
    public void Variances_pass_through_the_deltas_as_independent_errors_would()
    {
        const int Frames = 4000;
        var measured = DeltaFilter.ForValues().Apply(Noise(Frames * Width, amplitude: 1)).Chunk(DeltaFilter.Dimensions).ToList();
        var predicted = DeltaFilter.ForVariances().Apply([.. Enumerable.Repeat(1f, Width)]);
        AssertClose(predicted, predicted.Select((_, d) => measured.Average(frame => frame[d] * frame[d])), 0.1f);
    }

    private static byte[] Cells(float[] frames)
    {
        var quantizer = new HistogramQuantizer(Codebook.EightCells, prior: []);
        var cells = new byte[frames.Length];
        for (var at = 0; at < frames.Length; at += Width)
        {
            quantizer.Quantize(frames.AsSpan(at, Width), cells.AsSpan(at));
            quantizer.Admit(frames.AsSpan(at, Width));
        }

        return cells;
    }

    private static byte[] LiveCells(float[] samples)
    {
        var frontEnd = new FrontEnd(AcousticModel.English.FrontEnd);
        var cells = new List<byte>();
        foreach (var frame in new MelAnalyzer(MelFilterBank.Standard).Analyze(samples).Chunk(MelFilterBank.Bands))
        {
            frontEnd.Push(frame);
            cells.AddRange(frontEnd.Features.Newest.Cells);
        }

        return [.. cells];
    }
}
