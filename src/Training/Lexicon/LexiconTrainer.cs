using System.Text;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Compiles a dictionary in CMUdict's form, and trains the letter-to-sound model on it.</summary>
internal static class LexiconTrainer
{
    private const int MaxBytes = 64 << 20;
    private const int HeldOutEvery = 50;

    public static void Run(string dictionaryPath, string outputStem, TrainingMonitor monitor)
    {
        var entries = LexiconEntry.ParseAll(InputFile.ReadText(dictionaryPath, MaxBytes), dictionaryPath);
        entries.RemoveAll(entry => !Ascii.IsValid(entry.Word));
        var words = entries.GroupBy(entry => entry.Word).ToList();
        if (words.Count < HeldOutEvery)
            throw new ReadbackException($"{dictionaryPath}: it has {words.Count} words, and at least {HeldOutEvery} are needed");

        var heldOut = words.Where((word, i) => i % HeldOutEvery == 0 && word.Key.All(char.IsAsciiLetter)).ToList();
        var rest = words.Except(heldOut).SelectMany(word => word).ToList();
        var models = monitor.Map("Training letter-to-sound", [entries, rest], LetterToSoundTrainer.Train);
        var right = monitor.Map("Testing it", heldOut, word => IsListed(models[1].Predict(word.Key), word));
        monitor.Note(
            $"letter-to-sound: {right.Count(isRight => isRight)} of {heldOut.Count} held-out words have all their phones right");

        PronouncingDictionary.From(entries).Save($"{outputStem}.dictionary");
        models[0].Save($"{outputStem}.spelling");
    }

    private static bool IsListed(Phoneme[] guess, IEnumerable<LexiconEntry> entries) =>
        entries.Any(
            entry => entry.Phonemes.Select(phoneme => phoneme.Phone).SequenceEqual(guess.Select(phoneme => phoneme.Phone)));
}
