using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using MathNet.Numerics.Distributions;

namespace Readback.Tests;

/// <summary>Each fast kernel against a plain twin that says what it must compute.</summary>
public class KernelTests
{
    [Fact]
    public void Joint_uncertainty_adds_the_observations_variance_to_every_gaussians() => ForSeeds(100, random =>
    {
        float[] Draw(Func<float> value) => [.. Enumerable.Range(0, DeltaFilter.Dimensions).Select(_ => value())];
        Gaussian[] components =
        [
            .. Enumerable.Range(0, random.Next(1, 20))
            .Select(_ => new Gaussian(random.Between(0.01, 0.2), Draw(random.Gaussian), Draw(() => random.Between(0.1, 2)))),
        ];
        var (observation, uncertainty) = (Draw(random.Gaussian), Draw(() => random.Between(0, 0.5)));

        double Plain(float[] added) => Math.Log(components.Sum(component => component.Weight * observation
            .Select((x, d) => Normal.PDF(component.Mean[d], Math.Sqrt(component.Variance[d] + added[d]), x))
            .Aggregate((a, b) => a * b)));

        var mixture = new GaussianMixture(components);
        Assert.Equal(Plain(uncertainty), mixture.LogLikelihood(observation, uncertainty), 1e-3);
        Assert.Equal(Plain(new float[observation.Length]), mixture.LogLikelihood(observation, []), 1e-3);
    });

    [Fact]
    public void A_mixture_gives_back_the_components_that_it_was_made_of() => ForSeeds(10, random =>
    {
        float[] Draw() => [.. Enumerable.Range(0, 5).Select(_ => random.Between(0.1, 2))];
        Gaussian[] components = [.. Enumerable.Range(0, random.Next(1, 20)).Select(i => new Gaussian(i + 1, Draw(), Draw()))];
        AssertClose(Flat(components), Flat(new GaussianMixture(components).Components), 1e-6f);

        static IEnumerable<float> Flat(Gaussian[] all) =>
            all.SelectMany(one => (float[])[one.Weight, .. one.Mean, .. one.Variance]);
    });

    [Fact]
    public void An_eight_bit_layer_is_close_to_the_exact_one() => ForSeeds(10, random =>
    {
        var (weights, biases, input) =
            (Matrix.Random(random, 20, 96, 0.1f), Noise(20, amplitude: 1), Matrix.Random(random, 1, 96, 1).Values);
        var output = new float[20];
        DenseLayer.Quantize(weights.Values, biases).Apply(input, output);
        AssertClose(
            weights.Values.Chunk(96).Select((row, i) => biases[i] + row.Zip(input, (w, x) => w * x).Sum()), output, 0.03f);
    });

    [Fact]
    public void Memory_for_a_kernel_begins_with_a_cache_line() => ForSeeds(20, random =>
    {
        var length = random.Next(1, 500);
        AssertAligned(CacheLine.Allocate<byte>(length).Span);
        AssertAligned(CacheLine.Allocate<float>(length).Span);

        void AssertAligned<T>(Span<T> values) =>
            Assert.Equal((0, length), (Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref values[0]) % 64, values.Length));
    });

    [Fact]
    public void Coarse_inputs_are_each_within_half_a_step_even_beside_an_outlier() => ForSeeds(20, random =>
    {
        const int Size = 48;
        float[] identity = [.. Enumerable.Range(0, Size * Size).Select(i => i / Size == i % Size ? 1f : 0)];
        var (input, output) = (Matrix.Random(random, 1, Size, 1).Values, new float[Size]);
        input[random.Next(Size)] *= random.Pick([1, 30, -1000]);
        DenseLayer.Quantize(identity, new float[Size]).ApplyCoarsely(input, output);
        var step = input.Chunk(2).Max(pair => pair.Sum(Math.Abs)) / 127;
        AssertClose(input, output, 0.501f * step);
    });

    [Fact]
    public void The_layout_for_bytes_gives_the_exact_sums_up_to_its_limit() => ForSeeds(40, random =>
    {
        var (outputs, inputs, isExtreme) = (4 * random.Next(1, 40), 16 * random.Next(1, 40), random.Chance(0.3));
        var magnitudes = Enumerable.Range(0, outputs * inputs).Select(_ => isExtreme ? 127 : random.Next(128));
        sbyte[] weights = [.. magnitudes.Select(magnitude => (sbyte)Signed(magnitude))];
        short[] input =
        [
            .. from first in Enumerable.Range(0, inputs / 2).Select(_ => random.Next(1, QuadMatrix.MaxPair))
               from magnitude in (int[])[first, isExtreme ? QuadMatrix.MaxPair - first : random.Next(QuadMatrix.MaxPair - first)]
               select (short)Signed(magnitude),
        ];
        var sums = new int[outputs];
        IIntegerMatrix matrix = Avx2.IsSupported ? new QuadMatrix(weights, inputs) : new RowMatrix(weights);
        matrix.Multiply([.. input], sums);
        Assert.Equal(weights.Chunk(inputs).Select(row => row.Zip(input, (w, x) => w * x).Sum()), sums);

        int Signed(int magnitude) => random.Chance(0.5) ? magnitude : -magnitude;
    });

    [Fact]
    public void Each_layout_of_integer_weights_gives_the_exact_sums() => ForSeeds(40, random =>
    {
        var (outputs, inputs, zeroShare) = (4 * random.Next(1, 40), 16 * random.Next(1, 40), random.Pick([0, 0.5, 0.95, 1]));
        var isExtreme = random.Chance(0.3);
        sbyte[] weights = [.. Enumerable.Range(0, outputs * inputs).Select(_ => (sbyte)Draw(127))];
        short[] input = [.. Enumerable.Range(0, inputs).Select(_ => (short)(random.Chance(zeroShare) ? 0 : Draw(8191)))];
        int[] expected = [.. weights.Chunk(inputs).Select(row => row.Zip(input, (w, x) => w * x).Sum())];

        Assert.Equal(expected, Product(new RowMatrix(weights)));
        if (Avx2.IsSupported)
            Assert.Equal(expected, Product(new ColumnMatrix(weights, inputs)));

        int Draw(int most) => isExtreme ? (random.Chance(0.95) ? most : -most) : random.Next(-most, most + 1);

        int[] Product(IIntegerMatrix matrix)
        {
            var sums = new int[outputs];
            matrix.Multiply([.. input], sums);
            return sums;
        }
    });

    [Theory]
    [InlineData(false, 1e-3f)]
    [InlineData(true, 0.03f)]
    public void A_product_equals_the_triple_loop_in_any_layout(bool isFixedPoint, float tolerance) => ForSeeds(30, random =>
    {
        var rows = random.Chance(0.5) ? random.Next(6, 120) : 16 * random.Next(1, 8);
        var (depth, columns) = (random.Next(1, 250), 16 * random.Next(1, 4));
        Matrix Draw(int height, int width) =>
            random.Chance(0.5) ? Matrix.Random(random, height, width, 1) : Matrix.Random(random, width, height, 1).Transposed;
        static float At(Matrix matrix, int row, int column) =>
            matrix.Values[row * matrix.RowStride + column * matrix.ColumnStride];

        var (left, right, result) = (Draw(rows, depth), Draw(depth, columns), new Matrix(rows, columns));
        (isFixedPoint ? new FixedPointProduct() : new MatrixProduct()).Set(result, left, right);
        AssertClose(
            result.Values.Select((_, i) =>
                Enumerable.Range(0, depth).Sum(k => At(left, i / columns, k) * At(right, k, i % columns))),
            result.Values,
            tolerance);
    });
}
