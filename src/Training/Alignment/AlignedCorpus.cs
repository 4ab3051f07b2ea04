using Readback.Modeling;

namespace Readback.Training;

/// <summary>A recording with its alignment.</summary>
internal sealed record AlignedRecording(Recording Recording, Alignment Alignment)
{
    public string Speaker => Recording.Utterance.Speaker;

    public IEnumerable<AlignedWord> Words()
    {
        var (words, phones) = (new Queue<string>(Recording.Utterance.Words), Alignment.Phones);
        var (frame, first, start) = (0, 0, 0);
        foreach (var (i, phone) in phones.Index())
        {
            if (phone.Position.StartsWord())
                (first, start) = (i, frame);
            frame += phone.Frames;
            if (phone.Phone != Phone.Silence && phone.Position.EndsWord())
                yield return new AlignedWord(words.Dequeue(), start, frame, phones[first..(i + 1)]);
        }
    }
}

/// <summary>Tied states, and the alignment of each recording; null for those that do not fit their transcripts.</summary>
internal sealed record AlignedCorpus(SenoneTree Tree, Alignment?[] Alignments)
{
    private static readonly ModelFormat Format = new("ALIG", 1, "a set of alignments");

    public static AlignedCorpus Load(string path) => Format.Load(path, reader => new AlignedCorpus(
        SenoneTree.Read(reader),
        reader.ReadEach(item => item.ReadArray<AlignedPhone>() is { Length: > 0 } phones ? new Alignment(phones) : null)));

    public void Save(string path) => Format.Save(path, writer =>
    {
        Tree.Write(writer);
        writer.WriteEach(Alignments, alignment => writer.WriteArray(alignment?.Phones ?? []));
    });

    /// <summary>Pairs the recordings with their alignments, and reports those that have none.</summary>
    public List<AlignedRecording> Fitting(IEnumerable<Recording> recordings, TrainingMonitor monitor)
    {
        var fitting = new List<AlignedRecording>();
        foreach (var (recording, alignment) in recordings.Zip(Alignments))
        {
            if (alignment is null)
                monitor.Note($"skipped {recording.Utterance.Audio}: it does not fit its transcript");
            else
                fitting.Add(new AlignedRecording(recording, alignment));
        }

        return fitting;
    }
}
