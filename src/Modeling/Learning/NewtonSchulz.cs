using System.Numerics.Tensors;

namespace Readback.Modeling;

/// <summary>
/// Pushes the singular values of a matrix toward 1 by Newton-Schulz steps, X ← (aI + bG + cG²)X with G = XXᵀ.
/// The steps are composed on the small square G, and X is multiplied only once.
/// </summary>
internal sealed class NewtonSchulz(int rows, int columns)
{
    private const int Iterations = 4;
    private const float A = 3.4445f, B = -4.775f, C = 2.0315f;

    private readonly MatrixProduct product = new();
    private readonly Matrix result = new(rows, columns);
    private readonly Matrix gram = new(Math.Min(rows, columns), Math.Min(rows, columns));
    private readonly Matrix polynomial = new(Math.Min(rows, columns), Math.Min(rows, columns));
    private Matrix composed = new(Math.Min(rows, columns), Math.Min(rows, columns));
    private Matrix spare = new(Math.Min(rows, columns), Math.Min(rows, columns));

    /// <summary>The result is valid until the next call.</summary>
    public Matrix Apply(Matrix matrix)
    {
        var wide = rows <= columns;
        var lying = wide ? matrix : matrix.Transposed;
        product.Set(gram, lying, lying.Transposed);
        var norm = TensorPrimitives.Norm(gram.Values) + 1e-20f;
        TensorPrimitives.Divide<float>(gram.Values, norm, gram.Values);

        EvaluatePolynomial();
        TensorPrimitives.Divide<float>(polynomial.Values, MathF.Sqrt(norm), composed.Values);
        for (var i = 1; i < Iterations; i++)
        {
            product.Set(spare, polynomial, gram);
            product.Set(gram, spare, polynomial);
            EvaluatePolynomial();
            product.Set(spare, polynomial, composed);
            (composed, spare) = (spare, composed);
        }

        product.Set(result, wide ? composed : matrix, wide ? matrix : composed);
        return result;
    }

    private void EvaluatePolynomial()
    {
        product.Set(polynomial, gram, gram);
        TensorPrimitives.Multiply<float>(polynomial.Values, C, polynomial.Values);
        TensorPrimitives.MultiplyAdd<float>(gram.Values, B, polynomial.Values, polynomial.Values);
        for (var i = 0; i < polynomial.Rows; i++)
            polynomial.Row(i)[i] += A;
    }
}
