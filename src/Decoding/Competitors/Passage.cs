using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>From one frame up to another.</summary>
internal readonly record struct FrameSpan(long Start, long End)
{
    public int Frames => (int)(End - Start);
}

/// <summary>The phones of a word, and about when they were said. The times only tell where the pauses are.</summary>
internal readonly record struct TimedWord(Phone[] Phones, long Start, long End)
{
    public static TimedWord Of(WordHypothesis word) =>
        new(Array.ConvertAll(word.Phones, phone => phone.Phone), word.Start, word.End);
}

/// <summary>
/// The frames on which some words of a hypothesis are compared with others that might stand in their place. It takes in the pause
/// on each side, and the nearest phones beyond a short one, so that each competitor can move the boundaries to suit itself.
/// </summary>
/// <param name="Between">From the end of the phones before to the start of those after.</param>
/// <param name="Before">
/// The first of these is not scored, and only gives the second its context. So it is with the last after.
/// </param>
internal sealed record Passage(FrameSpan Frames, FrameSpan Between, Passage.Sound[] Before, Passage.Sound[] After)
{
    private const int ContextPhones = 2;
    private const int MaxPauseFrames = 25;

    private static readonly Sound Pause = new(Phone.Silence, WordPosition.Only);

    /// <param name="replaced">Which of the words are to be replaced.</param>
    /// <param name="covered">The frames of those, and of any that are to replace them.</param>
    /// <param name="limits">No pause is taken from outside these frames.</param>
    public static Passage Around(WordHypothesis[] words, Range replaced, FrameSpan covered, FrameSpan limits)
    {
        var (previous, next) = (words[..replaced.Start].LastOrDefault(), words[replaced.End..].FirstOrDefault());
        var start = Math.Clamp(previous?.End ?? limits.Start, covered.Start - MaxPauseFrames, covered.Start);
        var end = Math.Clamp(next?.Start ?? limits.End, covered.End, covered.End + MaxPauseFrames);
        var passage = new Passage(new FrameSpan(start, end), new FrameSpan(start, end), [Pause], [Pause]);
        if (previous is { IsGarbage: false } && previous.End >= start)
        {
            var phones = Math.Min(ContextPhones, previous.Phones.Length);
            passage = passage with
            {
                Frames = passage.Frames with { Start = Math.Min(start, previous.Phones[^phones].Start) },
                Before = [.. SoundsOf(words[..replaced.Start].TakeLast(2)).TakeLast(phones + 1)],
            };
        }

        if (next is { IsGarbage: false } && next.Start <= end)
        {
            var phones = Math.Min(ContextPhones, next.Phones.Length);
            passage = passage with
            {
                Frames = passage.Frames with { End = Math.Max(end, next.Phones[phones - 1].End) },
                After = [.. SoundsOf(words[replaced.End..].Take(2)).Skip(1).Append(Pause).Take(phones + 1)],
            };
        }

        return passage;
    }

    /// <summary>Writes the senones of the passage with some words in it, from the first state to the last.</summary>
    public void Spell(ReadOnlySpan<TimedWord> words, SenoneTree tree, List<int> senones)
    {
        List<Sound> sounds = [.. Before];
        if (Append(words, Between.Start, sounds) < Between.End || sounds.Count + After.Length == 2)
            AppendPause(sounds);
        sounds.AddRange(After);

        senones.Clear();
        for (var i = 1; i < sounds.Count - 1; i++)
        {
            var triphone = new Triphone(sounds[i - 1].Phone, sounds[i].Phone, sounds[i + 1].Phone, sounds[i].Position);
            for (var state = 0; state < (sounds[i] == Pause ? 1 : SenoneTree.StatesPerPhone); state++)
                senones.Add(tree.SenoneOf(triphone, state));
        }
    }

    /// <summary>With a pause before them. Garbage is a pause to its neighbours.</summary>
    private static List<Sound> SoundsOf(IEnumerable<WordHypothesis> words)
    {
        List<Sound> sounds = [Pause];
        TimedWord[] timed = [.. words.Where(word => !word.IsGarbage).Select(TimedWord.Of)];
        Append(timed, timed[0].Start, sounds);
        return sounds;
    }

    /// <summary>Returns the frame at which the words end.</summary>
    private static long Append(ReadOnlySpan<TimedWord> words, long frame, List<Sound> sounds)
    {
        foreach (var (phones, start, end) in words)
        {
            if (start > frame)
                AppendPause(sounds);
            for (var i = 0; i < phones.Length; i++)
                sounds.Add(new Sound(phones[i], Phones.PositionOf(i, phones.Length)));
            frame = end;
        }

        return frame;
    }

    private static void AppendPause(List<Sound> sounds)
    {
        if (sounds.Count == 1 || sounds[^1] != Pause)
            sounds.Add(Pause);
    }

    internal readonly record struct Sound(Phone Phone, WordPosition Position);
}
