using System.Runtime.InteropServices;

namespace Readback.Modeling;

/// <summary>Bytes that begin with a cache line, so that no vector of them is split over two.</summary>
internal readonly struct CacheLines
{
    public const int LineBytes = 64;

    private readonly byte[] bytes;
    private readonly int first;

    public CacheLines(int count)
    {
        bytes = GC.AllocateArray<byte>((count + 1) * LineBytes, pinned: true);
        first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & (LineBytes - 1));
    }

    public ref byte this[int index] => ref bytes[first + index];
}
