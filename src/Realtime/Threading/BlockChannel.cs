using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace Readback.Realtime;

/// <summary>Some samples on their way between two threads, with a tag for what they belong to.</summary>
internal sealed class Block<TTag>(int length)
{
    public float[] Samples { get; } = new float[length];

    public int Count { get; set; }

    public TTag? Tag { get; set; }
}

/// <summary>
/// A bounded channel of blocks that go round and round, so that nothing is allocated. One thread writes, and one reads.
/// </summary>
internal sealed class BlockChannel<TTag>
{
    private readonly Channel<Block<TTag>> free;
    private readonly Channel<Block<TTag>> filled;

    public BlockChannel(int blocks, int blockLength)
    {
        free = Channel.CreateBounded<Block<TTag>>(blocks);
        filled = Channel.CreateBounded<Block<TTag>>(blocks);
        for (var i = 0; i < blocks; i++)
            free.Writer.TryWrite(new Block<TTag>(blockLength));
    }

    /// <summary>How many blocks have been sent and not yet received.</summary>
    public int Waiting => filled.Reader.Count;

    /// <summary>False if the channel is full; whether to drop or to wait is the writer's choice.</summary>
    public bool TryRent([MaybeNullWhen(false)] out Block<TTag> block) => free.Reader.TryRead(out block);

    public void Send(Block<TTag> block) => filled.Writer.TryWrite(block);

    public bool TryReceive([MaybeNullWhen(false)] out Block<TTag> block) => filled.Reader.TryRead(out block);

    public void Return(Block<TTag> block)
    {
        block.Count = 0;
        block.Tag = default;
        free.Writer.TryWrite(block);
    }
}
