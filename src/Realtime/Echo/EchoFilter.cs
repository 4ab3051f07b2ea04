using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Learns the path from loudspeaker to microphone with a partitioned frequency-domain Kalman filter. Whatever it cannot
/// predict counts as noise and slows the learning, so a person who talks over the playback does not upset it.
/// </summary>
internal sealed class EchoFilter
{
    /// <summary>How much playback each frame needs.</summary>
    public const int WindowLength = 512;

    /// <summary>With 20 ms each, they span a room's first 0.4 s.</summary>
    public const int Partitions = 20;
    public const int FramesPerPartition = 2;

    private const int Frame = Timing.FrameShift;
    private const int Bins = WindowLength / 2;
    private const float FrameShare = (float)Frame / WindowLength;

    /// <summary>How much weaker each partition is expected to be than the one before.</summary>
    private const float Decay = 0.72f;

    /// <summary>How far the path may wander in a frame, as a share of its power.</summary>
    private const float Wander = 3e-5f;

    /// <summary>
    /// Neighbouring frames overlap and are far from independent, so each settles less doubt than the theory says.
    /// </summary>
    private const float Certainty = FrameShare / 2;

    private readonly RealFft fft = new(WindowLength);
    private readonly float[] buffer = new float[WindowLength];
    private readonly Spectrum[] path = Spectra(Partitions);
    private readonly Spectrum[] played = Spectra(Partitions * FramesPerPartition);
    private readonly float[][] doubt = [.. Enumerable.Range(0, Partitions).Select(_ => new float[Bins])];
    private readonly float[] noise = new float[Bins];
    private readonly float[] expectedError = new float[Bins];
    private readonly float[] echo = new float[Frame];
    private int frames;

    /// <summary>What was subtracted from the last frame.</summary>
    public ReadOnlySpan<float> Echo => echo;

    /// <summary>The power by which that is expected to be wrong.</summary>
    public float Doubt { get; private set; }

    /// <summary>Starts afresh, knowing of the path only that it has about this power gain.</summary>
    public void Reset(float pathGain)
    {
        for (var p = 0; p < Partitions; p++)
            Array.Fill(doubt[p], pathGain * (1 - Decay) * MathF.Pow(Decay, p));
        Array.ForEach(played, spectrum => spectrum.Clear());
        Array.ForEach(path, spectrum => spectrum.Clear());
        Array.Clear(noise);
    }

    /// <summary>Subtracts the echo from one frame, in place.</summary>
    public void Cancel(ReadOnlySpan<float> playback, Span<float> heard)
    {
        frames++;
        fft.Forward(playback);
        PlayedFor(0).CopyFrom(fft);

        Predict();
        buffer.AsSpan(^Frame).CopyTo(echo);
        Doubt = 2 * TensorPrimitives.Sum<float>(expectedError) / (WindowLength * WindowLength);
        TensorPrimitives.Subtract<float>(heard, echo, heard);

        Array.Clear(buffer);
        heard.CopyTo(buffer.AsSpan(^Frame));
        fft.Forward(buffer);
        Correct();
        for (var p = frames % 4; p < Partitions; p += 4)
            Confine(path[p]);
    }

    private static Spectrum[] Spectra(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Spectrum(new float[Bins], new float[Bins]))];

    private Spectrum PlayedFor(int partition) =>
        played[(frames % played.Length + played.Length - partition * FramesPerPartition) % played.Length];

    /// <summary>Leaves the echo at the end of the buffer, and in each bin how far off that is expected to be.</summary>
    private void Predict()
    {
        Array.Clear(fft.Real);
        Array.Clear(fft.Imaginary);
        Array.Clear(expectedError);
        var real = fft.Real.AsVectors();
        var imaginary = fft.Imaginary.AsVectors();
        var error = expectedError.AsVectors();
        for (var p = 0; p < Partitions; p++)
        {
            var (x, w) = (PlayedFor(p), path[p]);
            var variance = doubt[p].AsVectors();
            for (var i = 0; i < error.Length; i++)
            {
                var ((a, b), (c, d)) = (x[i], w[i]);
                real[i] += a * c - b * d;
                imaginary[i] += a * d + b * c;
                error[i] += variance[i] * (a * a + b * b);
            }
        }

        fft.Inverse(buffer);
    }

    /// <summary>The Kalman update, from the spectrum of the error in the transform.</summary>
    private void Correct()
    {
        var real = fft.Real.AsVectors();
        var imaginary = fft.Imaginary.AsVectors();
        var inverse = expectedError.AsVectors();
        var unexplained = noise.AsVectors();
        for (var i = 0; i < inverse.Length; i++)
        {
            unexplained[i] = 0.5f * (unexplained[i] + real[i] * real[i] + imaginary[i] * imaginary[i]);
            inverse[i] = Vector<float>.One / (inverse[i] + unexplained[i] * (1 / FrameShare) + new Vector<float>(1e-10f));
        }

        for (var p = 0; p < Partitions; p++)
        {
            var (x, w) = (PlayedFor(p), path[p]);
            var variance = doubt[p].AsVectors();
            for (var i = 0; i < inverse.Length; i++)
            {
                var ((a, b), (c, d)) = (x[i], w[i]);
                var step = variance[i] * inverse[i];
                w[i] = (c + step * (a * real[i] + b * imaginary[i]), d + step * (a * imaginary[i] - b * real[i]));
                variance[i] = variance[i] * (Vector<float>.One - Certainty * step * (a * a + b * b)) + Wander * (c * c + d * d);
            }
        }
    }

    /// <summary>Cuts a partition's response back to its own 20 ms. Taking them in turn is enough.</summary>
    private void Confine(Spectrum partition)
    {
        partition.CopyTo(fft);
        var response = buffer.AsSpan(0, FramesPerPartition * Frame);
        fft.Inverse(response);
        fft.Forward(response);
        partition.CopyFrom(fft);
    }

    /// <summary>All the bins but the last, at 8 kHz.</summary>
    private readonly record struct Spectrum(float[] Real, float[] Imaginary)
    {
        public (Vector<float> Real, Vector<float> Imaginary) this[int vector]
        {
            get => (
                new Vector<float>(Real, vector * Vector<float>.Count),
                new Vector<float>(Imaginary, vector * Vector<float>.Count));
            set
            {
                value.Real.CopyTo(Real, vector * Vector<float>.Count);
                value.Imaginary.CopyTo(Imaginary, vector * Vector<float>.Count);
            }
        }

        public void Clear()
        {
            Array.Clear(Real);
            Array.Clear(Imaginary);
        }

        public void CopyFrom(RealFft fft)
        {
            Array.Copy(fft.Real, Real, Bins);
            Array.Copy(fft.Imaginary, Imaginary, Bins);
        }

        public void CopyTo(RealFft fft)
        {
            Real.CopyTo(fft.Real, 0);
            Imaginary.CopyTo(fft.Imaginary, 0);
            fft.Real[Bins] = fft.Imaginary[Bins] = 0;
        }
    }
}
