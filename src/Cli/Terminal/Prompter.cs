using Readback.Realtime;

namespace Readback.Cli;

/// <summary>Has a person read some prompts into a microphone. A reading that is of no use is asked for once more.</summary>
/// <param name="show">Shows the person a line.</param>
internal sealed class Prompter(IAudioInput microphone, Action<string> show)
{
    private const int MaxAttempts = 2;

    /// <param name="take">Takes a prompt's place and its recording, or throws to say what is wrong with that.</param>
    /// <exception cref="ReadbackException">The microphone fails, or no one speaks.</exception>
    public async Task RunAsync(
        IReadOnlyList<string> prompts, Action<int, float[]> take, Func<int, bool> isWanted, CancellationToken cancellation)
    {
        using var recorder = new UtteranceRecorder(microphone);
        show("listening; read each line aloud");
        foreach (var (index, prompt) in prompts.Index().Where(prompt => isWanted(prompt.Index)))
        {
            for (var (attempt, isTaken) = (0, false); attempt < MaxAttempts && !isTaken; attempt++)
            {
                show($"{index + 1} of {prompts.Count}{(attempt > 0 ? ", again" : "")}:  {prompt}");
                isTaken = Takes(index, await recorder.RecordAsync(cancellation));
            }
        }

        bool Takes(int index, float[] samples)
        {
            try
            {
                take(index, samples);
                return true;
            }
            catch (ReadbackException error)
            {
                show(error.Message);
                return false;
            }
        }
    }
}
