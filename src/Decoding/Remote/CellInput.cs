using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Gathers what a server's network sees at each step: the cells of three frames with their variances, the noise's rank, the level
/// against the recent loudness and floor, the client's gate, and whether the packet was lost.
/// </summary>
internal sealed class CellInput
{
    public const int Size = 2 * CellsPerStep + Cepstrum.Coefficients + 5;

    private const int CellsPerStep = NetworkInput.FramesPerStep * Cepstrum.Coefficients;
    private const int AverageSteps = 33;
    private const float FloorRiseDecibels = 0.25f;
    private const float RangeDecibels = 55;

    // These bring typical values to a spread near 1.
    private const float VarianceScale = 8, LostVariance = 2, DecibelScale = 1 / 15f, ChangeScale = 1 / 6f;

    private long steps;
    private float meanPower;
    private float floor = float.MaxValue;
    private float level = float.NaN;

    /// <param name="features">The stream, which has just taken a packet.</param>
    public void Write(FeatureStream features, Span<float> step)
    {
        var (codebook, isLost) = (Codebook.EightCells, features.Newest.IsLost);
        for (var i = 0; i < CellsPerStep; i++)
        {
            var (frame, coefficient) = Math.DivRem(i, Cepstrum.Coefficients);
            var cell = features.Ago(NetworkInput.FramesPerStep - 1 - frame).Cells[coefficient];
            step[i] = isLost ? 0 : codebook.Levels[cell];
            step[CellsPerStep + i] = isLost ? LostVariance : VarianceScale * codebook.Variances[cell];
        }

        features.Shift.Noise.Levels.CopyTo(step[(2 * CellsPerStep)..]);
        step[^2] = features.Newest.IsSpeech ? 1 : -1;
        step[^1] = isLost ? 1 : 0;
        if (isLost)
            step[^5..^2].Clear();
        else
            WriteLevels(features.Newest.Level, step[^5..^2]);
    }

    private void WriteLevels(float newLevel, Span<float> values)
    {
        meanPower = float.Lerp(meanPower, MathF.Pow(10, newLevel / 10), 1f / Math.Min(++steps, AverageSteps));
        var loudness = Decibels.FromPower(meanPower);
        newLevel = Math.Max(newLevel, loudness - RangeDecibels);
        floor = Math.Max(Math.Min(floor + FloorRiseDecibels, newLevel), loudness - RangeDecibels);
        values[0] = DecibelScale * (newLevel - loudness);
        values[1] = DecibelScale * (newLevel - floor);
        values[2] = float.IsNaN(level) ? 0 : Math.Clamp(ChangeScale * (newLevel - level), -4, 4);
        level = newLevel;
    }
}
