using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace Readback.Benchmarks;

/// <summary>Some words, and how many seconds of audio had been consumed when they came out.</summary>
internal sealed record PeerResult(string Text, double At);

/// <summary>What a peer made of one recording, and the seconds of processor time that took.</summary>
internal sealed record PeerRun(PeerResult[] Results, double Cpu);

/// <summary>Debian's PocketSphinx, through its Python binding.</summary>
internal static class PocketSphinx
{
    /// <summary>
    /// Streams each recording. One decoder hears them in turn, and keeps its cepstral mean from one to the next.
    /// </summary>
    public static PeerRun[] Stream(string grammar, IReadOnlyList<TestCase> tests) =>
        Run(Places.GrammarFile(grammar), [.. tests.Select(test => test.Samples)]);

    /// <summary>Only what is a whole phrase of the grammar counts as accepted.</summary>
    public static Answer[] Accepted(Grammar grammar, PeerRun run) =>
        [.. from result in run.Results
            let meaning = grammar.Interpret(result.Text.Split(' '))
            where meaning is not null
            select new Answer(result.Text, meaning.Intent, meaning.Slots)];

    /// <summary>What is accepted in each recording, with the text of a grammar.</summary>
    public static Answer[][] Accepted(string jsgf, IReadOnlyList<TestCase> tests)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["test.gram"], jsgf);
        var grammar = Grammar.Parse(jsgf);
        return Array.ConvertAll(
            Run(scratch["test.gram"], [.. tests.Select(test => test.Samples)]), run => Accepted(grammar, run));
    }

    /// <summary>Scores speech with the general English model as the listener.</summary>
    public static Score[] Listen(IReadOnlyList<TestCase> tests)
    {
        var texts = Transcribe([.. tests.Select(test => test.Samples)]);
        return [.. tests.Zip(texts, (test, text) => test.Judge([test.Truth with { Text = text }]))];
    }

    /// <summary>What the general English model hears. That is slow, so transcripts are kept by the audio's hash.</summary>
    /// <param name="hasty">Whether to search in one narrow pass.</param>
    public static string[] Transcribe(float[][] recordings, bool hasty = false)
    {
        var mode = hasty ? "hasty" : "english";
        var paths = Array.ConvertAll(recordings, samples =>
            Places.Cache($"{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(samples.AsSpan())))}.{mode}"));
        int[] unheard = [.. Enumerable.Range(0, paths.Length).Where(i => !File.Exists(paths[i]))];
        foreach (var (i, run) in unheard.Zip(Run(mode, [.. unheard.Select(i => recordings[i])])))
            File.WriteAllText(paths[i], string.Join(' ', run.Results.Select(result => result.Text)));
        return Array.ConvertAll(paths, File.ReadAllText);
    }

    private static PeerRun[] Run(string grammar, float[][] recordings)
    {
        using var scratch = new Scratch();
        var script = Path.Combine(Places.Repository, "benchmarks", "Peers", "pocketsphinx_peer.py");
        var shares = recordings.Select((samples, i) => scratch.Wav($"{i}.wav", samples))
            .Chunk(recordings.Length / Environment.ProcessorCount + 1)
            .ToList();
        return [.. Cores.Map(shares, files => Subprocess.Run("/usr/bin/python3", [script, grammar, .. files]).OrThrow().Lines)
            .SelectMany(lines => lines).Select(line => JsonSerializer.Deserialize<PeerRun>(line, JsonSerializerOptions.Web)!)];
    }
}
