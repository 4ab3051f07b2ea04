namespace Readback.Modeling;

/// <summary>A step from one senone to another.</summary>
internal readonly record struct SenoneTransition(int From, int To, float Probability);

/// <summary>
/// Which senone follows which, frame by frame, in English at large. It is the denominator graph while the network is
/// trained, and the filler model while it listens.
/// </summary>
/// <param name="SelfLoops">For each senone, the probability that it lasts another frame.</param>
/// <param name="Priors">For each senone, its share of all frames.</param>
/// <param name="Transitions">Sorted by origin; each origin's add up to one less its <paramref name="SelfLoops"/>.</param>
internal sealed record SenoneBigram(float[] SelfLoops, float[] Priors, SenoneTransition[] Transitions)
{
    public static SenoneBigram Read(BinaryReader reader) =>
        new(reader.ReadArray<float>(), reader.ReadArray<float>(), reader.ReadArray<SenoneTransition>());

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(SelfLoops);
        writer.WriteArray(Priors);
        writer.WriteArray(Transitions);
    }
}
