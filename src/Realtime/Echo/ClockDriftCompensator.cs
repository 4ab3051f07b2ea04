using System.Numerics.Tensors;
using MathNet.Numerics;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Reads the playback in step with the microphone, to a fraction of a sample. The two devices' clocks differ a little, so a
/// phase-locked loop steers it by whether the predicted echo comes early or late.
/// </summary>
internal sealed class ClockDriftCompensator(RenderBuffer playback)
{
    private const int Frame = Timing.FrameShift;
    private const int Taps = 32;
    private const double PhaseGain = 0.25;
    private const double RateGain = 4e-3;
    private const double Steadying = 0.01;
    private const double Settling = 0.03;

    /// <summary>500 parts in a million, in samples a frame.</summary>
    private const double MaxRate = 500e-6 * Frame;

    private readonly float[] raw = new float[Frame + Taps];
    private readonly float[] kernel = new float[Taps];
    private readonly float[] window = new float[AdaptiveFilter.WindowLength];
    private double rate;
    private double steadyRate;

    /// <summary>What to add to a microphone sample's number for that of the newest playback sample that can echo in it.</summary>
    public double Offset { get; private set; }

    public void MoveTo(long offset)
    {
        Offset = offset;
        Array.Clear(window);
    }

    /// <summary>Lets one frame pass. The clocks drift on whether or not anything is playing.</summary>
    public void Coast()
    {
        // Steering jitters, and over a pause its last value would carry the cursor far off.
        Offset += rate;
        rate = double.Lerp(rate, steadyRate, Settling);
    }

    /// <summary>The playback up to the end of a microphone frame. Frames must be asked for in order.</summary>
    public ReadOnlySpan<float> Read(long frameEnd)
    {
        var whole = (long)Math.Floor(Offset);
        playback.CopyBefore(frameEnd + whole + Taps / 2 + 1, raw);
        for (var i = 0; i < Taps; i++)
        {
            var time = i - (Taps / 2 - 1) - (Offset - whole);
            kernel[i] = (float)(Trig.Sinc(time) * (0.5 + 0.5 * Math.Cos(Math.Tau * time / Taps)));
        }

        window.AsSpan(Frame).CopyTo(window);
        for (var i = 0; i < Frame; i++)
            window[^(Frame - i)] = TensorPrimitives.Dot<float>(raw.AsSpan(i, Taps), kernel);
        return window;
    }

    /// <summary>
    /// An echo that comes a little early leaves its own slope behind. Whatever else is left makes that count for less.
    /// </summary>
    public void Steer(ReadOnlySpan<float> left, ReadOnlySpan<float> echo)
    {
        var slope = raw.AsSpan(0, echo.Length - 2);
        TensorPrimitives.Subtract(echo[2..], echo[..^2], slope);
        var evidence = TensorPrimitives.SumOfSquares<float>(slope) / 2 + 2 * TensorPrimitives.SumOfSquares(left) + 1e-12f;
        var earliness = TensorPrimitives.Dot<float>(slope, left[1..^1]) / evidence;
        Offset += PhaseGain * earliness;
        rate = Math.Clamp(rate + RateGain * earliness, -MaxRate, MaxRate);
        steadyRate = double.Lerp(steadyRate, rate + PhaseGain * earliness, Steadying);
    }
}
