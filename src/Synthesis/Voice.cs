using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// A voice, parametric or unit-selection. Two parametric ones are built in. Immutable, and safe to share between threads.
/// </summary>
public abstract class Voice
{
    private protected Voice()
    {
    }

    /// <summary>The built-in female voice, which is the default. It is loaded when it is first used.</summary>
    public static Voice Female => BuiltInVoices.Default;

    /// <summary>The built-in male voice. It is loaded when it is first used.</summary>
    public static Voice Male => BuiltInVoices.Find("male")!;

    internal static ParametricVoice English => BuiltInVoices.Default;

    internal abstract float MeanF0Hertz { get; }

    /// <summary>Opens a voice that <c>readback train voice</c> or <c>readback train units</c> wrote.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, is not a voice, or is damaged.</exception>
    public static Voice Load(string path) =>
        UnitVoice.Format.IsFormatOf(path)
            ? UnitVoice.Format.Load(path, UnitVoice.Read)
            : ParametricVoice.Format.Load(path, ParametricVoice.Read);

    internal abstract PreparedPhrase Prepare(FullContextLabel[] phones);

    internal abstract void Save(string path);

    private protected static float MeanF0Of(ClusteredStream pitch) =>
        MathF.Exp(pitch.Leaves.Where(leaf => leaf.Weight > 0.5f).Select(leaf => leaf.Mean[0]).DefaultIfEmpty(5).Average());
}

/// <summary>A phrase as a voice would say it, which can still be changed before it is heard.</summary>
/// <param name="PhoneFrames">How long each phone lasts.</param>
/// <param name="Render">Yields the sound in blocks, each valid until the next.</param>
internal sealed record PreparedPhrase(
    PitchTrack Pitch, int[] PhoneFrames, Func<Perturbation, Random, IEnumerable<Memory<float>>> Render);
