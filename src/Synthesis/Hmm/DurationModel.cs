namespace Readback.Synthesis;

/// <summary>
/// The explicit state durations of a hidden semi-Markov model (HSMM), combined with a model of phone duration (Ling et al.
/// 2007).
/// </summary>
internal sealed record DurationModel(ClusteredStream States, ClusteredStream Phones)
{
    /// <summary>How much more the phone's model counts than each state's.</summary>
    private const float PhoneWeight = 2;

    public static DurationModel Read(BinaryReader reader) => new(ClusteredStream.Read(reader), ClusteredStream.Read(reader));

    /// <summary>
    /// The durations that are likeliest under both: the states take up the two models' disagreement in proportion to their
    /// variances. What rounding leaves over is carried on to the next state.
    /// </summary>
    /// <param name="stretch">A factor on them all.</param>
    public int[] Predict(IEnumerable<FullContextLabel> contexts, float stretch = 1)
    {
        var durations = new List<int>();
        var roundingError = 0f;
        foreach (var context in contexts)
        {
            var (states, phone) = (States.For(context), Phones.For(context));
            var rho =
                PhoneWeight * (phone.Mean[0] - states.Mean.Sum()) / (phone.Variance[0] + PhoneWeight * states.Variance.Sum());
            foreach (var (mean, variance) in states.Mean.Zip(states.Variance))
            {
                var wanted = stretch * (mean + rho * variance) + roundingError;
                durations.Add(Math.Max(1, (int)MathF.Round(wanted)));
                roundingError = wanted - durations[^1];
            }
        }

        return [.. durations];
    }

    public void Write(BinaryWriter writer)
    {
        States.Write(writer);
        Phones.Write(writer);
    }
}
