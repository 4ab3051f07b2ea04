using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>A phrase as the HMMs generate it, before any refinement.</summary>
internal sealed record Draft(FullContextLabel[] Labels, int[] StateFrames, ParameterTrack Frames, PitchTrack Pitch);

/// <summary>
/// Gathers what a <see cref="TrajectoryRefiner"/> sees at each step: the phone's context, the place within the phone, and the
/// draft's parameters and pitch now and a little ahead. It never reads a frame before the step's own.
/// </summary>
internal sealed class RefinerInput
{
    public const int FramesPerStep = 2;

    private const int States = ClusteredStream.StatesPerPhone;
    private const int TimingSize = 16;
    private const float LogF0Scale = 5;

    private static readonly int[] FramesAhead = [0, 3, 9];

    private readonly Draft draft;
    private readonly Standardizer parameters;
    private readonly float meanLogF0;
    private readonly int[] stateStarts;

    public RefinerInput(Draft draft, Standardizer parameters, float meanLogF0)
    {
        (this.draft, this.parameters, this.meanLogF0) = (draft, parameters, meanLogF0);
        stateStarts = new int[draft.StateFrames.Length + 1];
        for (var i = 0; i < draft.StateFrames.Length; i++)
            stateStarts[i + 1] = stateStarts[i] + draft.StateFrames[i];
    }

    public static int Size => ContextEncoder.Size + TimingSize + FramesAhead.Length * VocoderFrame.Width;

    /// <param name="frame">The first of the step.</param>
    public void Write(int frame, Span<float> input)
    {
        var found = Array.BinarySearch(stateStarts, frame);
        var state = found >= 0 ? found : ~found - 1;
        ContextEncoder.Write(draft.Labels[state / States], input);
        input[ContextEncoder.Size..].Clear();
        WriteTiming(frame, state, input.Slice(ContextEncoder.Size, TimingSize));
        for (var i = 0; i < FramesAhead.Length; i++)
            WriteFrame(frame + FramesAhead[i], input.Slice(ContextEncoder.Size + TimingSize + i * VocoderFrame.Width));
    }

    private void WriteTiming(int frame, int state, Span<float> timing)
    {
        var firstState = state - state % States;
        timing[state % States] = 1;
        WritePlace(frame, stateStarts[state], stateStarts[state + 1], timing[States..]);
        WritePlace(frame, stateStarts[firstState], stateStarts[firstState + States], timing[(2 * States)..]);
        timing[^1] = draft.Pitch.Hertz[Math.Min(frame + 1, draft.Pitch.Frames - 1)] > 0 ? 1 : 0;
    }

    private static void WritePlace(int frame, int start, int end, Span<float> place)
    {
        place[0] = 2 * (frame + 0.5f - start) / (end - start) - 1;
        place[1] = MathF.Log(end - start) - 2;
        place[2] = 2f / (frame + 1 - start);
        place[3] = 2f / (end - frame);
    }

    /// <summary>The pitch and the voicing take the last two places, which no parameter needs.</summary>
    private void WriteFrame(int frame, Span<float> values)
    {
        parameters.Standardize(draft.Frames[frame], values);
        if (draft.Pitch.Hertz[Math.Min(frame, draft.Pitch.Frames - 1)] is > 0 and var hertz)
            (values[VocoderFrame.LogF0], values[VocoderFrame.LogF0 + 1]) = (LogF0Scale * (MathF.Log(hertz) - meanLogF0), 1);
    }
}
