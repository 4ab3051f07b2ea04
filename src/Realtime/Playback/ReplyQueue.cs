namespace Readback.Realtime;

/// <summary>The replies that wait for their turn, urgent ones first. Safe to use from any thread.</summary>
internal sealed class ReplyQueue(FaultLog log)
{
    /// <summary>For each priority, so that routine replies cannot keep out a warning.</summary>
    public const int Capacity = 100;

    private readonly List<Reply> urgent = [];
    private readonly List<Reply> routine = [];
    private readonly Lock gate = new();
    private bool isClosed;
    private bool isOverflowReported;

    public bool HasUrgent
    {
        get
        {
            lock (gate)
                return Pending(urgent).Count > 0;
        }
    }

    /// <summary>A reply that finds the queue full or closed is completed as not played.</summary>
    public void Add(Reply reply)
    {
        bool mustReport;
        lock (gate)
        {
            var queue = Pending(reply.IsUrgent ? urgent : routine);
            if (!isClosed && queue.Count < Capacity)
            {
                isOverflowReported &= urgent.Count + routine.Count > 0;
                queue.Add(reply);
                return;
            }

            mustReport = !isClosed && !isOverflowReported;
            isOverflowReported = true;
        }

        if (mustReport)
            log.Fault($"the limit of {Capacity} waiting replies is reached, and further ones are not spoken");
        reply.Complete(wasPlayed: false);
    }

    /// <summary>Takes back a routine reply that was preempted. It is the next of its kind.</summary>
    public void PutBack(Reply reply)
    {
        lock (gate)
        {
            if (isClosed)
                reply.Complete(wasPlayed: false);
            else
                routine.Insert(0, reply);
        }
    }

    public Reply? Take()
    {
        lock (gate)
        {
            if ((Pending(urgent).Count > 0 ? urgent : Pending(routine)) is not [var next, ..] queue)
                return null;
            queue.RemoveAt(0);
            return next;
        }
    }

    /// <summary>Gives up every reply, now and later.</summary>
    public void Close()
    {
        lock (gate)
        {
            isClosed = true;
            while (Take() is { } reply)
                reply.Complete(wasPlayed: false);
        }
    }

    /// <summary>Drops the replies that were cancelled while they waited.</summary>
    private static List<Reply> Pending(List<Reply> queue)
    {
        queue.RemoveAll(reply => reply.Outcome.IsCompleted);
        return queue;
    }
}
