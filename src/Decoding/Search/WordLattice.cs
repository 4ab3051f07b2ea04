using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The best word ends of the recent frames, one for each different sequence of words. The search itself keeps only the winner
/// where two paths meet, so this is what remembers the losers (Ney and Aubert 1994). It is a ring, and allocates nothing.
/// </summary>
internal sealed class WordLattice
{
    /// <summary>How far behind the best path, in nats, another is still worth comparing with it.</summary>
    public const float Beam = 12;

    private const int MaxPerFrame = 8;
    private const int Capacity = 512 * MaxPerFrame;

    private readonly int[] backpointers = new int[Capacity];
    private readonly int[] words = new int[Capacity];
    private readonly float[] scores = new float[MaxPerFrame];
    private long count;
    private (long Frame, long First) current = (-1, 0);

    /// <summary>A word end with a lower score is not kept.</summary>
    public float Floor { get; set; }

    /// <summary>For the garbage collector, which may renumber them.</summary>
    public Span<int> Backpointers => backpointers.AsSpan(0, (int)Math.Min(count, Capacity));

    /// <summary>Each word end, with the hash of its path's words, from the newest.</summary>
    public IEnumerable<(int Backpointer, int Words)> NewestFirst()
    {
        for (var i = count - 1; i >= Math.Max(0, count - Capacity); i--)
            yield return (backpointers[i % Capacity], words[i % Capacity]);
    }

    /// <summary>A word can end at many frames in a row, so one frame in each of the network's steps is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Token leaving, long frame)
    {
        if (leaving.Score > Floor && frame % NetworkInput.FramesPerStep == 0)
            Keep(leaving, frame);
    }

    public void Clear() => (count, current) = (0, (-1, 0));

    private void Keep(in Token leaving, long frame)
    {
        current = frame == current.Frame ? current : (frame, count);
        var (filled, same, worst) = ((int)(count - current.First), -1, 0);
        for (var i = 0; i < filled; i++)
        {
            same = words[(current.First + i) % Capacity] == leaving.Words ? i : same;
            worst = scores[i] < scores[worst] ? i : worst;
        }

        var place = same >= 0 ? same : filled < MaxPerFrame ? filled : worst;
        if (place == filled)
            count++;
        else if (scores[place] >= leaving.Score)
            return;
        var at = (current.First + place) % Capacity;
        (backpointers[at], words[at], scores[place]) = (leaving.Backpointer, leaving.Words, leaving.Score);
    }
}
