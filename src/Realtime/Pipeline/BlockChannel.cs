using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace Readback.Realtime;

/// <summary>Some samples on their way between two threads, with a note of what they belong to.</summary>
internal sealed class Block<TNote>(int length)
{
    public float[] Samples { get; } = new float[length];

    public int Count { get; set; }

    public TNote? Note { get; set; }
}

/// <summary>
/// A bounded channel of blocks that go round and round, so that nothing is allocated. One thread writes, and one reads.
/// </summary>
internal sealed class BlockChannel<TNote>
{
    private readonly Channel<Block<TNote>> free;
    private readonly Channel<Block<TNote>> filled;

    public BlockChannel(int blocks, int blockLength)
    {
        free = Channel.CreateBounded<Block<TNote>>(blocks);
        filled = Channel.CreateBounded<Block<TNote>>(blocks);
        for (var i = 0; i < blocks; i++)
            free.Writer.TryWrite(new Block<TNote>(blockLength));
    }

    /// <summary>False if the channel is full; whether to drop or to wait is the writer's choice.</summary>
    public bool TryRent([MaybeNullWhen(false)] out Block<TNote> block) => free.Reader.TryRead(out block);

    public void Send(Block<TNote> block) => filled.Writer.TryWrite(block);

    public bool TryReceive([MaybeNullWhen(false)] out Block<TNote> block) => filled.Reader.TryRead(out block);

    public void Return(Block<TNote> block)
    {
        block.Count = 0;
        block.Note = default;
        free.Writer.TryWrite(block);
    }
}
