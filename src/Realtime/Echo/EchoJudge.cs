namespace Readback.Realtime;

/// <summary>Keeps track of how much echo gets past the filter, so as to tell it from a person and to hide it from the recogniser.</summary>
internal sealed class EchoJudge
{
    /// <summary>As a share of the echo's recent peak power: no filter is trusted to do better than this.</summary>
    private const float LeastLeak = 1e-4f;

    /// <summary>What is left must be this many times what is expected to count as something else.</summary>
    private const float Clearance = 4;
    private const float PeakDecay = 0.9f;
    private const float MaskDecay = 0.985f;
    private const float MaskShare = 0.3f;

    private readonly NoiseFloor room = new();
    private readonly Random random = new(0);
    private float leak = 1;
    private float echoPeak;
    private float maskPower;
    private float maskState;

    public bool HearsMoreThanEcho { get; private set; }

    /// <summary>After a change, what is left is taken for echo until the filter has proved itself.</summary>
    public void Distrust() => leak = 0.3f;

    public void Observe(float leftPower, float echoPower)
    {
        room.Add(leftPower);
        echoPeak = Math.Max(echoPower, PeakDecay * echoPeak + 1e-20f);
        var expected = leak * echoPeak;
        var excess = leftPower - 2 * room.Power;
        HearsMoreThanEcho = excess > Clearance * expected;
        maskPower = Math.Max(MaskShare * Math.Min(expected, Math.Max(0, excess)), MaskDecay * maskPower + 1e-20f);

        // The leak follows an upper quantile of what is left, and hardly moves while someone may be talking.
        if (echoPower > room.Power && echoPower > echoPeak / 10)
            leak = Math.Clamp(leak * (HearsMoreThanEcho ? 1.01f : excess > expected ? 1.3f : 0.9f), LeastLeak, 1);
    }

    /// <summary>The recogniser ignores level, and in a silent room would understand even a faint echo. Steady noise covers it.</summary>
    public void Mask(Span<float> frame)
    {
        const float Pole = 0.85f;
        var gain = MathF.Sqrt(12 * (1 - Pole * Pole) * maskPower);
        foreach (ref var sample in frame)
        {
            maskState = Pole * maskState + random.NextSingle() - 0.5f;
            sample += gain * maskState;
        }
    }
}
