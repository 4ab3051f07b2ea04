using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>A recording with its transcript.</summary>
internal sealed record Utterance(string Audio, string Speaker, string Text)
{
    public string[] Words => Spelling.WordsOf(Text);
}

/// <summary>Reads and writes lists of transcribed recordings.</summary>
internal static class Manifest
{
    public static Utterance[] Read(string path) => Read(path, "audio", "speaker", "text");

    /// <summary>The same for one speaker, whose name and transcripts may be left out.</summary>
    public static Utterance[] ReadPartial(string path) => Read(path, "audio", "speaker?", "text?");

    public static void Write(string path, IEnumerable<Utterance> rows) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("audio\tspeaker\ttext");
        foreach (var (audio, speaker, text) in rows)
            writer.WriteLine($"{audio}\t{speaker}\t{text.Replace('\t', ' ')}");
    });

    private static Utterance[] Read(string path, params string[] columns) =>
        [.. Table.Read(path, columns).Select(row => new Utterance(Table.Resolve(path, row[0]), row[1], row[2]))];
}
