using System.Numerics.Tensors;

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
    /// variances.
    /// </summary>
    public float[] Predict(FullContextLabel[] contexts)
    {
        var durations = new float[contexts.Length * ClusteredStream.StatesPerPhone];
        foreach (var (i, context) in contexts.Index())
        {
            var (states, phone) = (States.For(context), Phones.For(context));
            var rho =
                PhoneWeight * (phone.Mean[0] - states.Mean.Sum()) / (phone.Variance[0] + PhoneWeight * states.Variance.Sum());
            TensorPrimitives.MultiplyAdd<float>(states.Variance, rho, states.Mean, durations.AsSpan(i * states.Mean.Length));
        }

        return durations;
    }

    public void Write(BinaryWriter writer)
    {
        States.Write(writer);
        Phones.Write(writer);
    }
}
