using System.Numerics;

namespace Readback.Dsp;

/// <summary>
/// A vectorised FFT on split real and imaginary parts. The signal is read as rows of one vector each: the columns are
/// transformed together, twiddled and transposed, and then the rows are (the four-step method, with Stockham passes).
/// </summary>
internal sealed class ComplexFft
{
    private static readonly int Lanes = Vector<float>.Count;

    private readonly int size;
    private readonly float[] cos;
    private readonly float[] sin;
    private readonly float[] twiddleCos;
    private readonly float[] twiddleSin;
    private float[] spareReal;
    private float[] spareImaginary;

    public ComplexFft(int size)
    {
        if (!BitOperations.IsPow2(size) || size < Lanes * Lanes)
            throw new ArgumentOutOfRangeException(nameof(size), size, $"The size must be a power of two from {Lanes * Lanes}.");
        this.size = size;
        cos = [.. Enumerable.Range(0, size).Select(i => (float)Math.Cos(2 * Math.PI * i / size))];
        sin = [.. Enumerable.Range(0, size).Select(i => (float)-Math.Sin(2 * Math.PI * i / size))];
        twiddleCos = [.. Enumerable.Range(0, size).Select(i => cos[i / Lanes * (i % Lanes)])];
        twiddleSin = [.. Enumerable.Range(0, size).Select(i => sin[i / Lanes * (i % Lanes)])];
        Real = new float[size];
        Imaginary = new float[size];
        spareReal = new float[size];
        spareImaginary = new float[size];
    }

    /// <summary>Fill before <see cref="Transform"/>, and fetch again after it: the buffers change places.</summary>
    public float[] Real { get; private set; }

    /// <inheritdoc cref="Real"/>
    public float[] Imaginary { get; private set; }

    public void Transform()
    {
        var rows = size / Lanes;
        for (var length = rows; length > 1; length /= 2)
            Butterflies(length, rows / length);
        Twiddle();
        Transpose(Real, spareReal, rows);
        Transpose(Imaginary, spareImaginary, rows);
        SwapBuffers();
        for (var length = Lanes; length > 1; length /= 2)
            Butterflies(length, rows / length);
    }

    private static void Transpose(float[] from, float[] to, int rows)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            var column = to.AsSpan(lane * rows, rows);
            for (var row = 0; row < column.Length; row++)
                column[row] = from[row * Lanes + lane];
        }
    }

    /// <summary>
    /// One radix-2 pass over <paramref name="stride"/> interleaved transforms of <paramref name="length"/> vectors.
    /// </summary>
    private void Butterflies(int length, int stride)
    {
        var real = Real.AsVectors();
        var imaginary = Imaginary.AsVectors();
        var nextReal = spareReal.AsVectors();
        var nextImaginary = spareImaginary.AsVectors();
        var half = real.Length / 2;
        var angleStep = size / length;
        for (var p = 0; p < length / 2; p++)
        {
            var c = new Vector<float>(cos[p * angleStep]);
            var s = new Vector<float>(sin[p * angleStep]);
            var offset = p * stride;
            for (var i = offset; i < offset + stride; i++)
            {
                var differenceReal = real[i] - real[i + half];
                var differenceImaginary = imaginary[i] - imaginary[i + half];
                nextReal[i + offset] = real[i] + real[i + half];
                nextImaginary[i + offset] = imaginary[i] + imaginary[i + half];
                nextReal[i + offset + stride] = differenceReal * c - differenceImaginary * s;
                nextImaginary[i + offset + stride] = differenceReal * s + differenceImaginary * c;
            }
        }

        SwapBuffers();
    }

    private void Twiddle()
    {
        var real = Real.AsVectors();
        var imaginary = Imaginary.AsVectors();
        var c = twiddleCos.AsVectors();
        var s = twiddleSin.AsVectors();
        for (var i = 0; i < real.Length; i++)
            (real[i], imaginary[i]) = (real[i] * c[i] - imaginary[i] * s[i], real[i] * s[i] + imaginary[i] * c[i]);
    }

    private void SwapBuffers()
    {
        (Real, spareReal) = (spareReal, Real);
        (Imaginary, spareImaginary) = (spareImaginary, Imaginary);
    }
}
