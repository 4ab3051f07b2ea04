namespace Readback.Decoding;

/// <summary>
/// Has an <see cref="IRescorer"/> write down speech of any length. Long speech is cut at its pauses while it goes on, so only its
/// words are kept.
/// </summary>
internal sealed class Transcriber(IRescorer rescorer, AcousticHistory history)
{
    /// <summary>A piece is cut while all of it is still in the history.</summary>
    public const int MaxPieceFrames = 1300;

    private const int MinPieceFrames = 400;

    /// <summary>A rescorer makes words up if it is given no speech, so there must be this much.</summary>
    private const int MinSpeechFrames = 10;

    /// <summary>Of the pause on each side, which holds any soft beginning or end.</summary>
    private const int MarginFrames = 25;
    private const int MaxTailFrames = 15;

    private readonly List<OpenWord> written = [];
    private long writtenUntil;

    /// <summary>Says, at each frame, from where on the speech may yet be asked for.</summary>
    public void KeepUpWith(long start)
    {
        if (start > writtenUntil)
            Reset(start);
        if (history.End - writtenUntil < MaxPieceFrames)
            return;
        var cut = LongestPauseAfter(writtenUntil + MinPieceFrames);
        written.AddRange(TranscribePiece(new FrameSpan(writtenUntil, cut)) ?? []);
        writtenUntil = cut;
    }

    /// <summary>Null if the rescorer has no opinion. The words' times are only estimates, by their lengths.</summary>
    public List<OpenWord>? Transcribe(FrameSpan frames)
    {
        var earlier = written.FindAll(word => word.End > frames.Start && word.Start < frames.End);
        var rest = TranscribePiece(earlier is [] ? frames : frames with { Start = writtenUntil });
        return earlier is [] ? rest : [.. earlier, .. rest ?? []];
    }

    public void Reset(long frame)
    {
        written.Clear();
        writtenUntil = frame;
    }

    private List<OpenWord>? TranscribePiece(FrameSpan frames)
    {
        var (speech, sureFrames) = (default(SpeechSegment), 0);
        for (var frame = PastTail(Math.Max(frames.Start, history.Start)); frame < Math.Min(frames.End, history.End); frame++)
        {
            speech = history[frame].Filler.IsSpeech ? speech.With(frame) : speech;
            sureFrames += history[frame] is { Filler.IsSpeech: true, SpeechLogOdds: > 0 } ? 1 : 0;
        }

        if (sureFrames < MinSpeechFrames)
            return [];
        var padded = new FrameSpan(speech.Start - PauseBeside(speech.Start - 1, -1), speech.End + PauseBeside(speech.End, 1));
        if (rescorer.Transcribe(history.Audio!.SamplesOf(padded)) is not { } text)
            return null;

        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var (letters, done) = (words.Sum(word => word.Length), 0);
        return [.. words.Select(word => new OpenWord(word, FrameAt(done), FrameAt(done += word.Length)))];

        long FrameAt(int letter) => speech.Start + (speech.End - speech.Start) * letter / letters;
    }

    /// <summary>Garbage often takes the last sound of the word before it, which shows if a pause follows that.</summary>
    private long PastTail(long start)
    {
        var tail = Enumerable.Range(-1, MaxTailFrames).TakeWhile(i => history[start + i].Filler.IsSpeech).Count() - 1;
        return tail > 0 && PauseBeside(start + tail, 1) == MarginFrames ? start + tail : start;
    }

    private int PauseBeside(long first, int direction) =>
        Enumerable.Range(0, MarginFrames).TakeWhile(i => !history[first + i * direction].Filler.IsSpeech).Count();

    /// <summary>Its middle, or the present if there is none.</summary>
    private long LongestPauseAfter(long start)
    {
        var (middle, longest, length) = (history.End, 0, 0);
        for (var frame = start; frame < history.End; frame++)
        {
            length = history[frame].Filler.IsSpeech ? 0 : length + 1;
            if (length > longest)
                (middle, longest) = (frame - length / 2, length);
        }

        return middle;
    }
}
