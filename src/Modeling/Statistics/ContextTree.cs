using System.Runtime.InteropServices;

namespace Readback.Modeling;

/// <summary>Asks whether one feature of a context, a number below 64, is in a set.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Question(int Feature, ulong Values)
{
    public bool Holds(ReadOnlySpan<byte> context) => (Values >> context[Feature] & 1) != 0;
}

/// <summary>A fork in a tree. A branch is the index of another fork, or the complement of a leaf's number.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Fork(Question Question, int Yes, int No);

/// <summary>Decision trees that give every context, seen in training or not, a leaf to share with similar ones.</summary>
internal sealed class ContextTree(int[] roots, Fork[] forks)
{
    public int Leaves => roots.Length + forks.Length;

    public static ContextTree Read(BinaryReader reader) => new(reader.ReadArray<int>(), reader.ReadArray<Fork>());

    public int LeafOf(int root, ReadOnlySpan<byte> context)
    {
        var branch = roots[root];
        while (branch >= 0)
            branch = forks[branch].Question.Holds(context) ? forks[branch].Yes : forks[branch].No;
        return ~branch;
    }

    /// <summary>The leaves of one tree. They are numbered depth first, so they lie together.</summary>
    public Range LeavesOf(int root)
    {
        var (first, last) = (roots[root], roots[root]);
        while (first >= 0)
            first = forks[first].Yes;
        while (last >= 0)
            last = forks[last].No;
        return (~first)..(~last + 1);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(roots);
        writer.WriteArray(forks);
    }
}
