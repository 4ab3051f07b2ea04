using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Tells a filter that is wrong from double talk, in two ways. Near-end speech is uncorrelated with the echo estimate, whereas an
/// echo of another strength leaves some of itself in the error, and one that comes early or late leaves its slope. And a filter
/// that has diverged, as after a jump of the delay, adds power to the capture instead of taking it away.
/// </summary>
internal sealed class EchoPathChangeDetector
{
    private const float MaxCoherence = 0.25f;
    private const float CoherenceSmoothing = 0.06f;
    private const float DivergenceSmoothing = 0.4f;
    private const float MaxErrorToCapture = 1.3f;
    private const int DivergenceHangoverFrames = 12;

    private Projection level;
    private Projection slope;
    private float errorPower;
    private float recentErrorPower;
    private float recentCapturePower;
    private int divergedFrames;

    public bool IsFilterWrong => divergedFrames > 0 || level.ExplainedPower + slope.ExplainedPower > MaxCoherence * errorPower;

    public void Observe(ReadOnlySpan<float> capture, ReadOnlySpan<float> error, ReadOnlySpan<float> echo)
    {
        Span<float> echoSlope = stackalloc float[echo.Length - 2];
        TensorPrimitives.Subtract(echo[2..], echo[..^2], echoSlope);
        level.Add(error, echo);
        slope.Add(error[1..^1], echoSlope);
        var power = Decibels.MeanPower(error);
        errorPower = Smooth(errorPower, power, CoherenceSmoothing);

        recentErrorPower = Smooth(recentErrorPower, power, DivergenceSmoothing);
        recentCapturePower = Smooth(recentCapturePower, Decibels.MeanPower(capture), DivergenceSmoothing);
        divergedFrames = recentErrorPower > MaxErrorToCapture * recentCapturePower
            ? DivergenceHangoverFrames
            : Math.Max(0, divergedFrames - 1);
    }

    public void Reset() => (level, slope, errorPower, recentErrorPower, divergedFrames) = (default, default, 0, 0, 0);

    /// <summary>The small constant keeps denormal numbers away.</summary>
    private static float Smooth(float mean, float value, float smoothing) => float.Lerp(mean, value + 1e-15f, smoothing);

    /// <summary>How much of the error's recent power is a multiple of one signal.</summary>
    private struct Projection
    {
        private float crossPower;
        private float signalPower;

        public readonly float ExplainedPower => signalPower > 0 ? crossPower / signalPower * crossPower : 0;

        public void Add(ReadOnlySpan<float> error, ReadOnlySpan<float> signal)
        {
            crossPower = Smooth(crossPower, TensorPrimitives.Dot(error, signal) / error.Length, CoherenceSmoothing);
            signalPower = Smooth(signalPower, Decibels.MeanPower(signal), CoherenceSmoothing);
        }
    }
}
