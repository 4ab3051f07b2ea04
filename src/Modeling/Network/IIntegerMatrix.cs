namespace Readback.Modeling;

/// <summary>8-bit weights, laid out for one kind of processor. Every layout is exact, so they all give the same sums.</summary>
internal interface IIntegerMatrix
{
    /// <summary>The product with an input of up to 14 bits, whose length is a multiple of 16.</summary>
    /// <param name="input">It may be overwritten.</param>
    void Multiply(Span<short> input, Span<int> sums);
}
