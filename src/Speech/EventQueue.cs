namespace Readback.Speech;

/// <summary>
/// Raises an object's events in order and one at a time: through the synchronisation context that it was made in, such as a
/// window's, or else on the thread pool. A handler's exception goes where the context sends it, and later events still come.
/// </summary>
internal sealed class EventQueue
{
    private readonly SynchronizationContext? context = SynchronizationContext.Current;
    private readonly Queue<Action> waiting = [];
    private volatile bool isOwnerDisposed;

    /// <summary>Whether handlers may be called on this thread.</summary>
    public bool IsOnHandlersThread => context is null || context == SynchronizationContext.Current;

    public void Post(Action raise)
    {
        lock (waiting)
        {
            waiting.Enqueue(raise);
            if (waiting.Count > 1)
                return;
        }

        Schedule();
    }

    /// <summary>
    /// Events that are under way still come. Their handlers cannot know of this, so they may use the owner in vain.
    /// </summary>
    public void NoteDisposal() => isOwnerDisposed = true;

    private void Schedule()
    {
        if (context is null)
            ThreadPool.QueueUserWorkItem(_ => RaiseNext());
        else
            context.Post(_ => RaiseNext(), null);
    }

    private void RaiseNext()
    {
        Action raise;
        lock (waiting)
            raise = waiting.Peek();
        try
        {
            raise();
        }
        catch (ObjectDisposedException) when (isOwnerDisposed)
        {
        }
        finally
        {
            if (RemoveFirst() > 0)
                Schedule();
        }
    }

    /// <summary>Returns how many are left.</summary>
    private int RemoveFirst()
    {
        lock (waiting)
        {
            waiting.Dequeue();
            return waiting.Count;
        }
    }
}
