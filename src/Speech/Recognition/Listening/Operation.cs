using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>One call of Recognize or RecognizeAsync: a thread that reads the input, and tells of what happens in it.</summary>
internal sealed class Operation(InputStream input, LoadedGrammars grammars, RecognizerSettings settings, OperationEvents events)
{
    /// <summary>A level, in percent, from which sound that is no command counts as babble.</summary>
    private const int BabbleLevel = 3;

    private volatile bool isStopping;
    private bool hasToldOfSpeech;
    private string hypothesis = "";
    private int level;
    private AudioSignalProblem problem;
    private TimeSpan silence;
    private TimeSpan babble;

    public required RecognizeMode Mode { get; init; }

    public required TimeSpan InitialSilenceTimeout { get; init; }

    /// <summary>
    /// Whether to hear no more until a result's handlers have returned. A recording always waits, or it would be over before a
    /// handler could change the grammars.
    /// </summary>
    public required Func<bool> PausesAtResults { get; init; }

    public InputStream Input => input;

    public OperationEvents Events => events;

    /// <summary>Whether it is neither over nor finishing its last phrase.</summary>
    public bool IsRunning => !isStopping && !events.IsOver();

    public void Start() => new Thread(Run) { IsBackground = true, Name = "Readback recognition" }.Start();

    public void Cancel() => End(Ending.Cancelled);

    /// <summary>Cancels it after any phrase that is under way.</summary>
    public void Stop()
    {
        isStopping = true;
        if (events.State != AudioState.Speech)
            Cancel();
    }

    private void Run()
    {
        try
        {
            lock (input.Turn)
                Listen();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // If the operation is over, this is only its wait for the handlers being cut short.
            var reported = error is ReadbackException ? new InvalidOperationException(error.Message, error) : error;
            events.End(Ending.Done, input.Position, reported);
        }

        if (input.IsLive)
            input.Dispose();
    }

    private void Listen()
    {
        Func<Decoding.Grammar> grammar = () => grammars.Enabled.Compiled;

        // Grammars that were being loaded are told of first.
        grammar();
        events.Enter(AudioState.Silence);
        while (!events.IsOver())
        {
            if (input.TakeResult() is { } result)
            {
                Deliver(result);
            }
            else if (FindEnding() is { } ending)
            {
                input.IsUsedUp = ending == Ending.InputEnded;
                End(ending);
            }
            else if (input.UtteranceStart is null && events.RaiseUpdates(input.Position))
            {
                events.WaitForHandlers();
            }
            else
            {
                var before = input.Position;
                input.Advance(grammar, settings.Options);
                TellOfSignal();
                TellOfSpeech();
                CountToTimeouts(input.Position - before);
            }
        }
    }

    private void End(Ending ending, EventArgs? last = null) => events.End(ending, input.Position, last: last);

    private Ending? FindEnding() =>
        input.HasEnded ? Ending.InputEnded
        : isStopping && input.UtteranceStart is null ? Ending.Cancelled
        : HasRunOut(silence, InitialSilenceTimeout) ? Ending.InitialSilence
        : HasRunOut(babble, settings.BabbleTimeout) ? Ending.Babble
        : null;

    private bool HasRunOut(TimeSpan elapsed, TimeSpan timeout) =>
        Mode == RecognizeMode.Single && timeout > TimeSpan.Zero && elapsed >= timeout;

    private void CountToTimeouts(TimeSpan elapsed)
    {
        if (input.Partial.Length > 0)
            return;
        if (input.UtteranceStart is null)
            silence += elapsed;
        if (input.UtteranceStart is not null || level >= BabbleLevel)
            babble += elapsed;
    }

    private void TellOfSignal()
    {
        if (level != input.Meter.Level)
            events.Raise(new AudioLevelUpdatedEventArgs(level = input.Meter.Level));
        if (problem != input.Meter.Problem && (problem = input.Meter.Problem) != AudioSignalProblem.None)
            events.Raise(new AudioSignalProblemOccurredEventArgs(problem, level, input.Position));
    }

    private void TellOfSpeech()
    {
        if (input.UtteranceStart is not { } start)
        {
            if (!input.HasResult)
                events.Enter(AudioState.Silence);
            return;
        }

        if (events.State != AudioState.Speech)
            TellOfOnset(start);
        if (hypothesis != input.Partial && (hypothesis = input.Partial).Length > 0)
            events.Raise(new SpeechHypothesizedEventArgs(Results.Hypothesis(hypothesis, grammars.Enabled.Grammars)));
    }

    private void TellOfOnset(TimeSpan start)
    {
        hasToldOfSpeech = true;
        events.Enter(AudioState.Speech);
        events.Raise(new SpeechDetectedEventArgs(start));
    }

    private void Deliver(VoiceCommand command)
    {
        if (!hasToldOfSpeech)
            TellOfOnset(input.Origin.Position + command.Start);
        (hasToldOfSpeech, hypothesis) = (false, "");

        var result = Results.Heard(command, grammars.Enabled.Grammars, input.Origin, settings.MaxAlternates);
        EventArgs outcome =
            result.Grammar is { } grammar && (command.IsAccepted || grammar.TakesAnySpeech) && input.IsWhole(command)
            ? new SpeechRecognizedEventArgs(result)
            : new SpeechRecognitionRejectedEventArgs(result);
        events.Enter(AudioState.Silence);
        if (Mode == RecognizeMode.Single || isStopping)
        {
            End(isStopping ? Ending.Cancelled : Ending.Done, outcome);
            return;
        }

        events.Raise(outcome);
        if (!input.IsLive || PausesAtResults())
            events.WaitForHandlers();
    }
}
