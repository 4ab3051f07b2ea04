using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Readback.Modeling;

/// <summary>The x86 processor's operations on 16-bit words, at whichever width <see cref="Vector"/> has.</summary>
internal static class WordArithmetic
{
    public static bool IsSupported =>
        IsWide ? Avx512BW.IsSupported : Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count;

    private static bool IsWide => Vector<int>.Count == Vector512<int>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Rounded(this Vector<float> values) => IsWide
        ? Avx512F.ConvertToVector512Int32(values.AsVector512()).AsVector()
        : Avx.ConvertToVector256Int32(values.AsVector256()).AsVector();

    /// <summary>The products, with each two neighbours added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyPairs(Vector<short> a, Vector<short> b) => IsWide
        ? Avx512BW.MultiplyAddAdjacent(a.AsVector512(), b.AsVector512()).AsVector()
        : Avx2.MultiplyAddAdjacent(a.AsVector256(), b.AsVector256()).AsVector();

    /// <summary>The products divided by 2¹⁵, and rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> MultiplyFractions(Vector<short> a, Vector<short> b) => IsWide
        ? Avx512BW.MultiplyHighRoundScale(a.AsVector512(), b.AsVector512()).AsVector()
        : Avx2.MultiplyHighRoundScale(a.AsVector256(), b.AsVector256()).AsVector();
}
