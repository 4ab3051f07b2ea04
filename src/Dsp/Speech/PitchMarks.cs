using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Marks the same point in every pitch period: near the closing of the glottis, where the voice is excited.</summary>
internal static class PitchMarks
{
    /// <summary>The share of a period by which a mark may miss the place that the pitch predicts.</summary>
    private const float Slack = 0.15f;

    /// <summary>Each voiced island is marked from its sharpest instant outward, by matching one period with the next.</summary>
    public static int[] Find(float[] samples, PitchTrack pitch)
    {
        var marks = new List<int>();
        foreach (var island in pitch.Islands())
        {
            var start = Math.Max(1, island.Start.Value * PitchTrack.Shift - PitchTrack.Shift / 2);
            var end = Math.Min(samples.Length, island.End.Value * PitchTrack.Shift - PitchTrack.Shift / 2);
            if (start >= end)
                continue;
            var anchor = Enumerable.Range(start, end - start).MaxBy(i => Math.Abs(samples[i] - samples[i - 1]));
            marks.Add(anchor);
            foreach (var direction in (int[])[-1, 1])
            {
                for (var mark = Next(anchor, direction); mark >= start && mark < end; mark = Next(mark, direction))
                    marks.Add(mark);
            }

            int Next(int mark, int direction)
            {
                var frame = Math.Clamp(
                    (mark + PitchTrack.Shift / 2) / PitchTrack.Shift, island.Start.Value, island.End.Value - 1);
                var period = (int)(Timing.SampleRate / pitch.Hertz[frame]);
                return BestMatch(samples, mark, samples, mark + direction * period, (int)(Slack * period), period);
            }
        }

        return [.. marks.Order()];
    }

    /// <summary>The place near a guess around which one signal is most like another is around its own place.</summary>
    public static int BestMatch(
        ReadOnlySpan<float> model, int modelCentre, ReadOnlySpan<float> signal, int guess, int reach, int length)
    {
        Span<float> pattern = stackalloc float[length];
        Span<float> region = stackalloc float[length + 2 * reach];
        model.CopyPadded(modelCentre - length / 2, pattern);
        signal.CopyPadded(guess - reach - length / 2, region);
        var (best, bestLikeness) = (guess, 0f);
        for (var offset = 0; offset <= 2 * reach; offset++)
        {
            var likeness = TensorPrimitives.CosineSimilarity(pattern, region.Slice(offset, length));
            if (likeness > bestLikeness)
                (best, bestLikeness) = (guess - reach + offset, likeness);
        }

        return best;
    }
}
