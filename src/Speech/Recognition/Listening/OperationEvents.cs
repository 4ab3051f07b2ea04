using System.Diagnostics.CodeAnalysis;

namespace Readback.Speech.Recognition;

/// <summary>Why an operation ended.</summary>
internal enum Ending { Done, Cancelled, InitialSilence, Babble, InputEnded }

/// <summary>
/// The events of one operation. Any thread may end it, even while its own is waiting for audio; the completion is then its last
/// event, and whatever its own thread still finds is dropped.
/// </summary>
/// <param name="post">Queues a call for the thread that runs handlers.</param>
/// <param name="raise">Calls the handlers.</param>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer and no wait handle holds nothing to free.")]
internal sealed class OperationEvents(Action<Action> post, Action<EventArgs> raise)
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource over = new();
    private readonly List<RecognizerUpdateReachedEventArgs> updates = [];
    private RecognitionResult? lastResult;

    public CancellationToken Over => over.Token;

    public AudioState State { get; private set; }

    public void Raise(EventArgs happening)
    {
        lock (gate)
        {
            if (over.IsCancellationRequested)
                return;
            if (happening is SpeechRecognizedEventArgs or SpeechRecognitionRejectedEventArgs)
                lastResult = (happening as SpeechRecognizedEventArgs)?.Result;
            post(() => raise(happening));
        }
    }

    public void Enter(AudioState state)
    {
        lock (gate)
        {
            if (state != State && !over.IsCancellationRequested)
                Raise(new AudioStateChangedEventArgs(State = state));
        }
    }

    /// <summary>Waits until the handlers of all the events so far have returned, or it is over.</summary>
    public void WaitForHandlers()
    {
        var handled = new TaskCompletionSource();
        post(handled.SetResult);
        handled.Task.Wait(Over);
    }

    /// <summary>Returns false if it is too late.</summary>
    public bool TryAdd(RecognizerUpdateReachedEventArgs update)
    {
        lock (gate)
        {
            updates.Add(update);
            return !over.IsCancellationRequested;
        }
    }

    /// <summary>Returns whether any was due.</summary>
    public bool RaiseUpdates(TimeSpan position)
    {
        lock (gate)
        {
            var before = updates.Count;
            for (var i = 0; i < updates.Count;)
            {
                if (updates[i].AudioPosition > position)
                {
                    i++;
                    continue;
                }

                Raise(updates[i]);
                updates.RemoveAt(i);
            }

            return updates.Count < before;
        }
    }

    /// <param name="last">Its handlers already find the operation over, so they may start the next.</param>
    public void End(Ending ending, TimeSpan position, Exception? error = null, EventArgs? last = null)
    {
        lock (gate)
        {
            if (last is not null)
                Raise(last);
            RaiseUpdates(TimeSpan.MaxValue);
            Enter(AudioState.Stopped);
            Raise(new RecognizeCompletedEventArgs(ending, lastResult, position, error));
            over.Cancel();
        }
    }

    /// <summary>It waits for an ending that is under way, whose first events may already be with their handlers.</summary>
    public bool IsOver()
    {
        lock (gate)
            return over.IsCancellationRequested;
    }
}
