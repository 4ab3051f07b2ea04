namespace Readback.Speech.Synthesis;

/// <summary>
/// A synthesiser's prompts, its state and its output. A thread speaks while there are prompts; it never waits for a handler.
/// </summary>
/// <param name="raise">Takes the changes of state that belong to no prompt.</param>
internal sealed class PromptQueue(PromptPlayer player, SpeechOutput output, Action<EventArgs> raise)
{
    /// <summary>Only an output that is stuck takes this long to give up a prompt.</summary>
    private static readonly TimeSpan CancelLimit = TimeSpan.FromSeconds(5);

    /// <summary>The first is being spoken. It is also the lock, and is pulsed at every change.</summary>
    private readonly List<QueuedPrompt> prompts = [];

    private bool isPaused;

    public SynthesizerState State { get; private set; }

    public Prompt? Current
    {
        get
        {
            lock (prompts)
                return prompts.FirstOrDefault()?.Prompt;
        }
    }

    /// <param name="open">Is called once the old output is closed, because both may be one file.</param>
    public void SetOutput(Func<SpeechOutput> open)
    {
        lock (prompts)
        {
            if (prompts.Count > 0)
                throw new InvalidOperationException("The output cannot change while there is speech. Wait for it, or cancel it.");
            output.Dispose();
            output = StreamOutput.Nowhere;
            output = open();
            output.IsPaused = isPaused;
        }
    }

    public void Add(QueuedPrompt queued)
    {
        lock (prompts)
        {
            queued.Prompt.IsCompleted = false;
            prompts.Add(queued);
            UpdateState(queued.Raise);
            if (prompts.Count == 1)
                new Thread(SpeakAll) { IsBackground = true, Name = "Readback prompts" }.Start();
        }
    }

    public void SetPaused(bool value)
    {
        lock (prompts)
        {
            output.IsPaused = isPaused = value;
            UpdateState(raise);
        }
    }

    /// <summary>Returns when they have completed.</summary>
    public void Cancel(Predicate<QueuedPrompt> which)
    {
        lock (prompts)
        {
            var cancelled = prompts.FindAll(which);
            cancelled.ForEach(queued => queued.Cancellation.Cancel());
            Monitor.PulseAll(prompts);
            while (cancelled is [var first, ..] && IsBeingSpoken(first) && Monitor.Wait(prompts, CancelLimit))
                continue;
            CompleteCancelled(from: 1);
        }
    }

    public void Close()
    {
        Cancel(_ => true);
        output.Dispose();
    }

    private bool IsBeingSpoken(QueuedPrompt queued) => ReferenceEquals(prompts.FirstOrDefault(), queued);

    private void SpeakAll()
    {
        QueuedPrompt? next;
        lock (prompts)
            next = prompts[0];
        while (next is { } queued)
        {
            var error = Attempt(() => player.Play(queued, output, () => WaitWhilePaused(queued)));
            var endError = Attempt(() => output.EndPrompt(IsLast()));
            lock (prompts)
            {
                Complete(0, error ?? endError);
                CompleteCancelled(from: 0);
                next = prompts.FirstOrDefault();
            }
        }

        static Exception? Attempt(Action action)
        {
            try
            {
                action();
                return null;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                return error is ReadbackException ? new InvalidOperationException(error.Message, error) : error;
            }
        }
    }

    private bool IsLast()
    {
        lock (prompts)
            return prompts.Skip(1).All(queued => queued.Cancellation.IsCancellationRequested);
    }

    private void WaitWhilePaused(QueuedPrompt queued)
    {
        lock (prompts)
        {
            while (isPaused && !queued.Cancellation.IsCancellationRequested)
                Monitor.Wait(prompts);
        }

        queued.Cancellation.Token.ThrowIfCancellationRequested();
    }

    private void CompleteCancelled(int from)
    {
        for (var index = from; index < prompts.Count;)
        {
            if (prompts[index].Cancellation.IsCancellationRequested)
                Complete(index, new OperationCanceledException("The prompt was cancelled."));
            else
                index++;
        }
    }

    /// <summary>The state changes first, so that a handler of the last completion finds the synthesiser ready.</summary>
    private void Complete(int index, Exception? error)
    {
        var queued = prompts[index];
        prompts.RemoveAt(index);
        queued.Prompt.IsCompleted = true;
        UpdateState(queued.Raise);
        queued.Raise(new SpeakCompletedEventArgs(queued.Prompt, error));
    }

    private void UpdateState(Action<EventArgs> tell)
    {
        var previous = State;
        State = isPaused ? SynthesizerState.Paused : prompts.Count > 0 ? SynthesizerState.Speaking : SynthesizerState.Ready;
        if (State != previous)
            tell(new StateChangedEventArgs(previous, State));
        Monitor.PulseAll(prompts);
    }
}
