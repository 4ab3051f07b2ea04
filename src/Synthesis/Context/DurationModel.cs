namespace Readback.Synthesis;

/// <summary>How many frames each state lasts, by a model of the five states and one of the whole phone together.</summary>
internal sealed record DurationModel(ClusteredModel States, ClusteredModel Phones)
{
    /// <summary>How much more the phone's model counts than each state's.</summary>
    private const float PhoneWeight = 2;

    public static DurationModel Read(BinaryReader reader) => new(ClusteredModel.Read(reader), ClusteredModel.Read(reader));

    /// <summary>
    /// The durations that are likeliest under both: the states take up the two models' disagreement in proportion to their
    /// variances. What rounding leaves over is carried on to the next state.
    /// </summary>
    /// <param name="stretch">A factor on them all.</param>
    public int[] Predict(IEnumerable<PhoneContext> contexts, float stretch = 1)
    {
        var durations = new List<int>();
        var carried = 0f;
        foreach (var context in contexts)
        {
            var (states, phone) = (States.For(context), Phones.For(context));
            var pull =
                PhoneWeight * (phone.Mean[0] - states.Mean.Sum()) / (phone.Variance[0] + PhoneWeight * states.Variance.Sum());
            foreach (var (mean, variance) in states.Mean.Zip(states.Variance))
            {
                var wanted = stretch * (mean + pull * variance) + carried;
                durations.Add(Math.Max(1, (int)MathF.Round(wanted)));
                carried = wanted - durations[^1];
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
