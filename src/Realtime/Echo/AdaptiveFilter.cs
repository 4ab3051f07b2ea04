using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// The linear echo canceller: a partitioned-block frequency-domain Kalman filter (after Enzner and Vary 2006, partitioned as by
/// Kuech, Mabande and Enzner 2014) that models the echo path by overlap-save. Whatever it cannot predict is observation noise,
/// which lowers the step size, so it does not diverge during double talk.
/// </summary>
internal sealed class AdaptiveFilter
{
    /// <summary>How much of the render signal each frame needs.</summary>
    public const int WindowLength = 512;

    /// <summary>With 20 ms each, they span a room's first 0.4 s.</summary>
    public const int Partitions = 20;
    public const int FramesPerPartition = 2;

    private const int Frame = Timing.FrameShift;
    private const int HistoryFrames = Partitions * FramesPerPartition;
    private const int ConstraintInterval = 4;
    private const int Bins = WindowLength / 2;
    private const float FrameShare = (float)Frame / WindowLength;

    /// <summary>How much weaker each partition is expected to be than the one before.</summary>
    private const float PartitionDecay = 0.72f;

    /// <summary>How much the echo path may change in a frame, as a share of its power.</summary>
    private const float ProcessNoise = 3e-5f;

    /// <summary>Frames overlap and are far from independent, so each shrinks the state covariance less than in theory.</summary>
    private const float CovarianceUpdateScale = FrameShare / 2;

    private readonly RealFft fft = new(WindowLength);
    private readonly float[] buffer = new float[WindowLength];
    private readonly Spectrum[] weights = Spectra(Partitions);
    private readonly Spectrum[] renderSpectra = Spectra(HistoryFrames);
    private readonly float[][] covariance = [.. Enumerable.Range(0, Partitions).Select(_ => new float[Bins])];
    private readonly float[] observationNoise = new float[Bins];
    private readonly float[] errorVariance = new float[Bins];
    private readonly float[] echo = new float[Frame];
    
    /// <summary>The newest frame's place in the ring of render spectra.</summary>
    private int position;

    /// <summary>What was subtracted from the last frame.</summary>
    public ReadOnlySpan<float> EchoEstimate => echo;

    /// <summary>The power of the residual echo that the state covariance predicts: the misalignment.</summary>
    public float ErrorVariance { get; private set; }

    /// <summary>Zeroes the weights, and sets the state covariance for an echo path of about this power gain.</summary>
    public void Reset(float pathGain)
    {
        for (var p = 0; p < Partitions; p++)
            Array.Fill(covariance[p], pathGain * (1 - PartitionDecay) * MathF.Pow(PartitionDecay, p));
        Array.ForEach(renderSpectra, spectrum => spectrum.Clear());
        Array.ForEach(weights, spectrum => spectrum.Clear());
        Array.Clear(observationNoise);
    }

    /// <summary>Subtracts the echo from one frame, in place.</summary>
    public void Cancel(ReadOnlySpan<float> render, Span<float> capture)
    {
        position = (position + 1) % HistoryFrames;
        fft.Forward(render);
        RenderFor(0).CopyFrom(fft);

        Predict();
        buffer.AsSpan(^Frame).CopyTo(echo);
        ErrorVariance = 2 * TensorPrimitives.Sum<float>(errorVariance) / (WindowLength * WindowLength);
        TensorPrimitives.Subtract<float>(capture, echo, capture);

        Array.Clear(buffer);
        capture.CopyTo(buffer.AsSpan(^Frame));
        fft.Forward(buffer);
        Correct();
        for (var p = position % ConstraintInterval; p < Partitions; p += ConstraintInterval)
            Constrain(weights[p]);
    }

    private static Spectrum[] Spectra(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Spectrum(new float[Bins], new float[Bins]))];

    private Spectrum RenderFor(int partition) =>
        renderSpectra[(position + HistoryFrames - partition * FramesPerPartition) % HistoryFrames];

    /// <summary>Leaves the echo estimate at the end of the buffer, and its error variance in each bin.</summary>
    private void Predict()
    {
        Array.Clear(fft.Real);
        Array.Clear(fft.Imaginary);
        Array.Clear(errorVariance);
        var real = fft.Real.AsVectors();
        var imaginary = fft.Imaginary.AsVectors();
        var error = errorVariance.AsVectors();
        for (var p = 0; p < Partitions; p++)
        {
            var (x, w) = (RenderFor(p), weights[p]);
            var variance = covariance[p].AsVectors();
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
        var inverse = errorVariance.AsVectors();
        var noise = observationNoise.AsVectors();
        for (var i = 0; i < inverse.Length; i++)
        {
            noise[i] = 0.5f * (noise[i] + real[i] * real[i] + imaginary[i] * imaginary[i]);
            inverse[i] = Vector<float>.One / (inverse[i] + noise[i] * (1 / FrameShare) + new Vector<float>(1e-10f));
        }

        for (var p = 0; p < Partitions; p++)
        {
            var (x, w) = (RenderFor(p), weights[p]);
            var variance = covariance[p].AsVectors();
            for (var i = 0; i < inverse.Length; i++)
            {
                var ((a, b), (c, d)) = (x[i], w[i]);
                var step = variance[i] * inverse[i];
                w[i] = (c + step * (a * real[i] + b * imaginary[i]), d + step * (a * imaginary[i] - b * real[i]));
                variance[i] *= Vector<float>.One - CovarianceUpdateScale * step * (a * a + b * b);
                variance[i] += ProcessNoise * (c * c + d * d);
            }
        }
    }

    /// <summary>The gradient constraint: cuts a partition's response back to its 20 ms. Taking them in turn is enough.</summary>
    private void Constrain(Spectrum partition)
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
