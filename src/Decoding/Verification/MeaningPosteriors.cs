namespace Readback.Decoding;

/// <summary>The interpretations of an n-best list, merged by what they mean.</summary>
internal sealed class MeaningPosteriors
{
    public MeaningPosteriors(Interpretation[] interpretations)
    {
        All = [.. interpretations.OrderByDescending(one => one.Posterior)];
        (Winner, Posterior) = All.Select(one => (one, Share: Of(one.MeansSameAs))).MaxBy(pair => pair.Share);
    }

    /// <summary>The likeliest first.</summary>
    public Interpretation[] All { get; }

    /// <summary>The likeliest interpretation of the likeliest meaning.</summary>
    public Interpretation Winner { get; }

    /// <summary>That of the winner's meaning.</summary>
    public float Posterior { get; }

    /// <summary>The posterior of all the interpretations that have something in common.</summary>
    public float Of(Func<Interpretation, bool> holds) => Math.Min(1, All.Where(holds).Sum(one => one.Posterior));
}
