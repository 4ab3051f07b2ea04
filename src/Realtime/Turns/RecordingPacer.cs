using System.Diagnostics;

namespace Readback.Realtime;

/// <summary>
/// Holds back a recording, which is heard far faster than it was spoken, while the application takes its turn. What that does
/// about a command, such as to ask a question or switch a grammar, then applies to the speech that follows, as it would live.
/// </summary>
internal sealed class RecordingPacer(CommandQueue commands)
{
    /// <summary>A handler may be waiting for something that only more audio can bring.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>An application that is not seen to set anything up may not read its commands until the end.</summary>
    private static readonly TimeSpan PatienceAtStart = TimeSpan.FromMilliseconds(200);

    /// <summary>The reader's progress when the application's turn began, which any further progress ends.</summary>
    private long turnBeganAt;
    private volatile bool isPatient;
    private bool hasGivenUp;

    /// <summary>Says that the application is getting ready, and may take a while to.</summary>
    public void NoteSetUp() => isPatient = true;

    /// <summary>The application has had an answer. Its turn lasts until it asks again, or reads the next command.</summary>
    public void BeginTurn()
    {
        isPatient = true;
        Volatile.Write(ref turnBeganAt, commands.Progress);
    }

    /// <summary>Returns when the next frame may be heard. The time that replies take does not try its patience.</summary>
    public void Wait(FollowUpCoordinator followUps, Func<bool> isSpeaking, CancellationToken stopping)
    {
        for (var since = Stopwatch.GetTimestamp(); !stopping.IsCancellationRequested; Thread.Sleep(1))
        {
            var isApplicationsTurn = followUps.Current is { } followUp
                ? !followUp.IsCountingDown
                : commands.IsBeingHandled || Volatile.Read(ref turnBeganAt) == commands.Progress;
            hasGivenUp &= isApplicationsTurn;
            if (!isApplicationsTurn || hasGivenUp)
                return;

            since = isSpeaking() ? Stopwatch.GetTimestamp() : since;
            hasGivenUp = Stopwatch.GetElapsedTime(since) > (isPatient || commands.Progress > 0 ? Patience : PatienceAtStart);
        }
    }
}
