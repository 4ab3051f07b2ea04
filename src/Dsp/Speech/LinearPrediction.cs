namespace Readback.Dsp;

/// <summary>Linear predictive coding (LPC), by the autocorrelation method.</summary>
internal static class LinearPrediction
{
    /// <summary>The Levinson-Durbin recursion: writes the error filter 1, a1, a2, … that an autocorrelation implies.</summary>
    public static void Solve(ReadOnlySpan<double> autocorrelation, Span<double> filter)
    {
        filter.Clear();
        filter[0] = 1;
        var error = autocorrelation[0];
        for (var order = 1; order < filter.Length; order++)
        {
            var correlation = 0.0;
            for (var i = 0; i < order; i++)
                correlation += filter[i] * autocorrelation[order - i];
            var reflection = -correlation / error;

            // Silence, or rounding, can leave nothing more to predict; the filter so far is stable.
            if (!(Math.Abs(reflection) < 1))
                return;
            for (int low = 0, high = order; low <= high; low++, high--)
                (filter[low], filter[high]) = (filter[low] + reflection * filter[high], filter[high] + reflection * filter[low]);
            error *= 1 - reflection * reflection;
        }
    }
}
