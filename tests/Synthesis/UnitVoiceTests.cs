using Readback.Cli;

namespace Readback.Tests;

/// <summary>What is particular to a unit voice: its stored audio, its generated phones, and its recording.</summary>
public class UnitVoiceTests
{
    [Fact]
    public void Stored_audio_is_as_close_as_four_bits_and_a_predictor_allow_and_is_the_same_from_any_start()
    {
        // A quantiser of four bits alone gives about 20 dB on speech.
        var speech = new Synthesizer().Speak("Please fasten your seat belts, and switch off all devices.");
        var stored = UnitAudio.Encode(speech);
        var whole = stored.Decode(0, speech.Length);
        Assert.InRange(Decibels.Level(speech) - Decibels.Level([.. whole.Zip(speech, (a, b) => a - b)]), 27, 100);
        ForSeeds(20, random =>
        {
            var (start, expected) = (random.Next(-2000, speech.Length - 4000), new float[3000]);
            whole.CopyPadded(start, expected);
            AssertClose(expected, stored.Decode(start, expected.Length), 1e-4f);
        });
    }

    [Fact]
    public void A_small_voice_generates_some_phones_and_joins_them_without_a_click()
    {
        const string Text = "The quick brown fox jumps over the lazy dog while we all watch from the old bridge";
        var phones = FullContextLabel.Of(VoiceCorpus.PhrasesOf(Text).First());
        var chosen = SmallVoices.Units.Selector.Select(phones);
        Assert.InRange(chosen.Average(unit => unit is null ? 1 : 0), 0.1, 0.8);

        // A click is a burst of treble at the join, far above that of the frames on both sides.
        var prepared = SmallVoices.Units.Prepare(phones);
        float[] treble =
            [.. prepared.Render(new Perturbation(prepared.Pitch.Frames), new Random(0)).SelectMany(block => block.ToArray())];
        Biquad.HighPass(5000).Apply(treble);
        var joins = Enumerable.Range(1, phones.Length - 1).Where(i => chosen[i] is null != chosen[i - 1] is null)
            .Select(i => prepared.PhoneFrames[..i].Sum() * PitchTrack.Shift);
        Assert.All(joins, at => Assert.InRange(
            Peak(treble[(at - 80)..(at + 80)]), 0,
            3 * Math.Max(Peak(treble[(at - 400)..(at - 80)]), Peak(treble[(at + 80)..(at + 400)]))));
    }

    [Fact]
    public void Units_whose_sound_belongs_to_another_phone_are_dropped_and_few_others_are()
    {
        var (models, all) = SmallVoices.Training.BuildUnits();
        FullContextLabel[] contexts = [.. SmallVoices.Phrases.SelectMany(phrase => phrase.Phones)];
        var hisses = new Queue<Unit>(all.Units.Where(unit => unit.Phone == Phone.S));
        Unit[] units = [.. all.Units.Select(
            (unit, i) => unit.Phone.IsVowel() && i % 25 == 0 ? hisses.Dequeue() with { Phone = unit.Phone } : unit)];
        var kept = UnitScreening.Sound(models, all with { Units = units }, contexts).Select(unit => (unit.Phone, unit.FirstFrame))
            .ToHashSet();

        var isKept = units.Zip(all.Units).ToLookup(
            pair => pair.First.FirstFrame == pair.Second.FirstFrame, pair =>
                kept.Contains((pair.First.Phone, pair.First.FirstFrame)) ? 1 : 0);
        Assert.InRange(isKept[false].Average(), 0, 0.05);
        Assert.InRange(isKept[true].Average(), 0.93, 1);
    }

    [Fact]
    public async Task Recording_asks_again_for_a_bad_take_goes_on_where_it_stopped_and_takes_a_line_again()
    {
        using var scratch = new Scratch();
        string[] texts = ["turn left and climb", "switch the lights off", "open the garage door"];
        var script = scratch["script.tsv"];
        Manifest.Write(script, texts.Select((text, i) => new Utterance($"{i + 1}.wav", "me", text)));

        var lines = await RecordAsync([], Take(0, 8), Take(0, 1), Take(1, 0.01f), Take(2, 1), Take(2, 1));
        Assert.Equal(["too loud", "too quiet", "does not fit"], lines.SelectMany(
            line => ((string[])["too loud", "too quiet", "does not fit"]).Where(line.Contains)));
        Assert.Equal([true, false, true], Manifest.Read(script).Select(row => File.Exists(row.Audio)));
        Assert.Equal($"2 of 3:  {texts[1]}", (await RecordAsync([], Take(1, 1)))[^1]);

        var before = Peak(AudioReader.ReadAll(scratch["3.wav"]));
        await RecordAsync([3], Take(2, 0.5f));
        Assert.Equal(before / 2, Peak(AudioReader.ReadAll(scratch["3.wav"])), 0.01f);

        float[] Take(int line, float gain) => Array.ConvertAll(Spoken(texts[line]), sample => Math.Clamp(gain * sample, -1, 1));

        async Task<List<string>> RecordAsync(int[] retakes, params float[][] takes)
        {
            var (microphone, shown) =
                (new RecordedInput(scratch.Wav("takes.wav", [.. takes.SelectMany(take => take)])), new List<string>());
            await RecordCommand.RecordAsync(script, retakes, new Prompter(microphone, shown.Add), default);
            return shown;
        }
    }
}
