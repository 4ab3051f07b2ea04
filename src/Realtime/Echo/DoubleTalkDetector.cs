using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Tells what the filter leaves of the echo from a person, and hides it from the recogniser.</summary>
internal sealed class DoubleTalkDetector
{
    /// <summary>
    /// As a share of the echo's recent peak power: no filter is trusted to do better, for a room rings on past it.
    /// </summary>
    private const float MinLeak = 3e-3f;
    private const float PeakDecay = 0.92f;

    /// <summary>
    /// A new filter, or an old one after a pause in which the clocks may have slipped, leaks this much more at first.
    /// </summary>
    private const float OnsetLeak = 0.3f;
    private const float OnsetDecay = 0.94f;

    /// <summary>What is left must be this many times what is expected to count as something else.</summary>
    private const float Clearance = 3;

    /// <summary>
    /// A person is uncorrelated with the predicted echo. If this share of what is left is not, the prediction is wrong.
    /// </summary>
    private const float MaxLikeness = 0.25f;

    /// <summary>
    /// What is expected errs high, which is safe for judging. Suppressing all of it would eat into a person's words.
    /// </summary>
    private const float SuppressedShare = 0.25f;
    private const float Smoothing = 0.06f;

    private readonly NoiseFloorEstimator room = new();
    private readonly Projection level = new();
    private readonly Projection slope = new();
    private readonly Random random = new(0);
    private float echoPeak;
    private float onsetLeak;
    private float expected;
    private float excess;
    private float leftEnergy;
    private float gain = 1;
    private float hiss;

    public bool HearsMoreThanEcho => excess > Clearance * expected;

    /// <summary>Whether that is also more than a path that is a little wrong would leave.</summary>
    public bool HearsStranger => excess > Clearance * (expected + onsetLeak * echoPeak) && !PathHasChanged;

    /// <summary>Whether the path has yet to prove itself in this reply.</summary>
    public bool IsFresh => onsetLeak > OnsetLeak / 20;

    /// <summary>An echo of another strength leaves some of itself behind, and one that comes early or late its slope.</summary>
    public bool PathHasChanged =>
        HearsMoreThanEcho && level.Explained + slope.Explained > MaxLikeness * leftEnergy;

    /// <param name="echo">What was subtracted; empty while there is no echo.</param>
    /// <param name="doubt">The power of the error that the filter expects of itself.</param>
    public void Observe(ReadOnlySpan<float> left, ReadOnlySpan<float> echo, float doubt)
    {
        var (leftPower, echoPower) = (Decibels.MeanPower(left), Decibels.MeanPower(echo));
        room.Add(leftPower);
        echoPeak = Math.Max(echoPower, PeakDecay * echoPeak + 1e-20f);
        expected = doubt + MinLeak * echoPeak;
        onsetLeak = echo.IsEmpty ? OnsetLeak : onsetLeak * (echoPower > 10 * room.Power ? OnsetDecay : 1) + 1e-20f;
        excess = leftPower - 2 * room.Power;
        leftEnergy = float.Lerp(leftEnergy, leftPower + 1e-15f, Smoothing);

        Span<float> change = stackalloc float[Math.Max(0, echo.Length - 2)];
        if (!echo.IsEmpty)
            TensorPrimitives.Subtract(echo[2..], echo[..^2], change);
        level.Add(left, echo);
        slope.Add(left[1..^1], change);
    }

    public void StartAgain() => (level.Shared, slope.Shared, onsetLeak) = (0, 0, OnsetLeak);

    /// <summary>
    /// The recogniser ignores level, and in a quiet room would understand even a faint echo. So a frame that is little else is
    /// faded into noise as loud as the room's.
    /// </summary>
    public void Suppress(Span<float> frame)
    {
        const float Pole = 0.85f;
        var wanted = Math.Clamp(1 - SuppressedShare * expected / (Math.Max(0, excess) + 2 * room.Power + 1e-20f), 0, 1);
        var noise = MathF.Sqrt(12 * (1 - Pole * Pole) * room.Power);
        for (var i = 0; i < frame.Length; i++)
        {
            var kept = float.Lerp(gain, wanted, (i + 1f) / frame.Length);
            hiss = Pole * hiss + random.NextSingle() - 0.5f;
            frame[i] = kept * frame[i] + MathF.Sqrt(Math.Max(0, 1 - kept * kept)) * noise * hiss;
        }

        gain = wanted;
    }

    /// <summary>How much of the recent power that is left is a multiple of one signal.</summary>
    private sealed class Projection
    {
        private float energy = 1e-15f;

        public float Shared { get; set; }

        public float Explained => Shared / energy * Shared;

        public void Add(ReadOnlySpan<float> left, ReadOnlySpan<float> signal)
        {
            Shared = float.Lerp(Shared, signal.IsEmpty ? 1e-20f : TensorPrimitives.Dot(left, signal) / left.Length, Smoothing);
            energy = float.Lerp(energy, Decibels.MeanPower(signal) + 1e-15f, Smoothing);
        }
    }
}
