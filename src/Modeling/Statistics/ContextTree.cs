using System.Runtime.InteropServices;

namespace Readback.Modeling;

/// <summary>Asks whether one feature of a context, a number below 64, is in a set.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Question(int Feature, ulong Values)
{
    public bool Holds(ReadOnlySpan<byte> context) => (Values >> context[Feature] & 1) != 0;
}

/// <summary>A split in a tree. A branch is the index of another split, or the complement of a leaf's number.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TreeSplit(Question Question, int Yes, int No);

/// <summary>Decision trees that give every context, seen in training or not, a leaf to share with similar ones.</summary>
internal sealed class ContextTree(int[] roots, TreeSplit[] splits)
{
    public int Leaves => roots.Length + splits.Length;

    public static ContextTree Read(BinaryReader reader) => new(reader.ReadArray<int>(), reader.ReadArray<TreeSplit>());

    public int LeafOf(int root, ReadOnlySpan<byte> context)
    {
        var branch = roots[root];
        while (branch >= 0)
            branch = splits[branch].Question.Holds(context) ? splits[branch].Yes : splits[branch].No;
        return ~branch;
    }

    /// <summary>Every leaf that a context may reach, whatever the features that are not known.</summary>
    /// <param name="unknown">A bit for each of those features.</param>
    public int[] LeavesOf(int root, byte[] context, int unknown)
    {
        var leaves = new List<int>();
        Descend(roots[root]);
        return [.. leaves];

        void Descend(int branch)
        {
            while (branch >= 0)
            {
                var (question, yes, no) = splits[branch];
                var isUnknown = (unknown >> question.Feature & 1) != 0;
                if (isUnknown)
                    Descend(yes);
                branch = !isUnknown && question.Holds(context) ? yes : no;
            }

            leaves.Add(~branch);
        }
    }

    /// <summary>The leaves of one tree. They are numbered depth first, so they lie together.</summary>
    public Range LeavesOf(int root)
    {
        var (first, last) = (roots[root], roots[root]);
        while (first >= 0)
            first = splits[first].Yes;
        while (last >= 0)
            last = splits[last].No;
        return (~first)..(~last + 1);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(roots);
        writer.WriteArray(splits);
    }
}
