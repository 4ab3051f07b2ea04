namespace Readback.Modeling;

/// <summary>A loss in nats for each step, by its parts.</summary>
internal readonly record struct Losses(double Sequence, double Frame, double Gate)
{
    public static Losses operator +(Losses a, Losses b) => new(a.Sequence + b.Sequence, a.Frame + b.Frame, a.Gate + b.Gate);

    public static Losses operator /(Losses losses, double count) =>
        new(losses.Sequence / count, losses.Frame / count, losses.Gate / count);
}

/// <summary>What a network is trained to make small.</summary>
internal interface ISequenceLoss
{
    /// <summary>Replaces the outputs by the gradient of the summed loss, and returns the mean loss.</summary>
    /// <param name="labels">For each sequence, the senone of each frame.</param>
    Losses Differentiate(Matrix outputs, IReadOnlyList<int[]> labels);
}
