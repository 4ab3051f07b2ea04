using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>
/// How long a pause ends an utterance: longer for slow speakers, shorter for fast games. Each is from 0 to 10 s. One that is
/// not set is the recogniser's own, moved if need be so that the first three stay in order. The recogniser's own first two are
/// short if the speaker sounds finished, and long otherwise.
/// </summary>
public sealed record Waits
{
    internal static readonly TimeSpan Max = TimeSpan.FromSeconds(10);

    /// <summary>After a whole command that no more words could extend.</summary>
    public TimeSpan? Complete { get; init => field = Checked(value); }

    /// <summary>After a whole command that more words could extend. If it is short, a hesitation cuts them off.</summary>
    public TimeSpan? Extendable { get; init => field = Checked(value); }

    /// <summary>In the middle of a command, which is then rejected as incomplete.</summary>
    public TimeSpan? Unfinished { get; init => field = Checked(value); }

    /// <summary>After the wake phrase, which must then be said again.</summary>
    public TimeSpan? AfterWakePhrase { get; init => field = Checked(value); }

    /// <summary>Before and within what is dictated to a <see cref="RecognizerOptions.Rescorer"/>.</summary>
    public TimeSpan? Dictation { get; init => field = Checked(value); }

    private static TimeSpan? Checked(TimeSpan? wait, [CallerMemberName] string name = "") => wait < TimeSpan.Zero || wait > Max
        ? throw new ArgumentOutOfRangeException(name, wait, $"It must be from 0 to {Max.TotalSeconds} s.")
        : wait;
}
