using System.Collections.Concurrent;
using System.Xml.Linq;
using NAudio.Wave;
using Readback.Speech.AudioFormat;
using Readback.Speech.Synthesis;
using SayAs = Readback.Speech.Synthesis.SayAs;

namespace Readback.Tests;

/// <summary>System.Speech's synthesiser and prompts.</summary>
public sealed class SpeechSynthesizerTests : IDisposable
{
    private readonly HandCrankedSpeaker speaker = new();
    private readonly SpeechSynthesizer synth;
    private readonly MemoryStream wave = new();

    public SpeechSynthesizerTests()
    {
        synth = new SpeechSynthesizer(speaker);
        synth.SetOutputToWaveStream(wave);
    }

    public void Dispose()
    {
        synth.Dispose();
        wave.Dispose();
    }

    [Fact]
    public void Speak_raises_all_its_events_but_the_completion_before_it_returns()
    {
        const string Text = "Pay $3.50 at <Gate> 9.";
        var log = new List<string>();
        synth.StateChanged += (_, e) => log.Add($"{e.State}");
        synth.SpeakStarted += (_, _) => log.Add("started");
        synth.VoiceChange += (_, e) => log.Add(e.Voice.Name);
        synth.SpeakProgress += (_, e) => log.Add(e.Text == Text.Substring(e.CharacterPosition, e.CharacterCount) ? e.Text : "?");
        synth.SpeakCompleted += (_, _) => log.Add("completed");
        synth.Speak(Text);
        Assert.Matches(@"^Speaking,started,Readback Female,Pay,\$3\.50,at,(<,)?Gate,(>,)?9,Ready$", string.Join(',', log));
    }

    [Fact]
    public void A_wave_stream_is_a_whole_file_after_each_prompt_even_if_it_was_rewound()
    {
        synth.Speak("One.");
        var first = Written();
        wave.Position = 0;
        synth.Speak("Two.");
        AssertClose(new Synthesizer().Speak("One."), first, 0.002f);
        AssertClose([.. first, .. new Synthesizer().Speak("Two.")], Written(), 0.002f);
    }

    [Theory]
    [InlineData(EncodingFormat.Pcm, 44100, 16, 2)]
    [InlineData(EncodingFormat.Pcm, 22050, 8, 1)]
    [InlineData(EncodingFormat.ULaw, 16000, 8, 1)]
    [InlineData(EncodingFormat.ALaw, 48000, 8, 2)]
    public void A_file_in_any_format_is_read_back_by_SoX(EncodingFormat encoding, int rate, int bits, int channels)
    {
        Needs.Program("sox");
        using var scratch = new Scratch();
        var format = new SpeechAudioFormatInfo(
            encoding, rate, bits, channels, rate * channels * bits / 8, channels * bits / 8, null);
        synth.SetOutputToWaveFile(scratch["out.wav"], format);
        synth.Speak("All aboard now.");
        string[] native = ["-r", "16000", "-c", "1", "-e", "signed", "-b", "16"];
        Subprocess.Run("sox", ["-D", scratch["out.wav"], .. native, scratch["back.wav"]]).OrThrow();

        var (expected, actual) = (new Synthesizer().Speak("All aboard now."), AudioReader.ReadAll(scratch["back.wav"]));
        Assert.Equal(expected.Length, actual.Length, tolerance: 2.0);
        Assert.InRange(expected.Zip(actual, (a, b) => (a - b) * (a - b)).Sum() / expected.Sum(a => a * a), 0, 0.01);
    }

    [Fact]
    public void A_voice_is_chosen_by_name_by_hints_or_within_a_prompt()
    {
        var (male, changes) = (new Synthesizer(Voice.Male).Speak("Go."), new List<VoiceGender>());
        synth.VoiceChange += (_, e) => changes.Add(e.Voice.Gender);
        synth.SelectVoice("Microsoft David Desktop");
        AssertClose(male, Say("Go."), 0.002f);
        synth.SelectVoiceByHints(VoiceGender.NotSet, VoiceAge.Adult, voiceAlternate: 1);
        synth.SpeakSsml("<speak>One <voice gender='male'>two</voice> three</speak>");
        Assert.Equal([VoiceGender.Male, VoiceGender.Female, VoiceGender.Male, VoiceGender.Female], changes);

        synth.GetInstalledVoices().Single(voice => voice.VoiceInfo.Gender == VoiceGender.Male).Enabled = false;
        Assert.Throws<ArgumentException>(() => synth.SelectVoice("Readback Male"));
    }

    [Fact]
    public void Rate_and_volume_are_on_SAPI_s_scales()
    {
        const string Text = "The quick brown fox jumps over the lazy dog.";
        var usual = Say(Text);
        synth.Volume = 25;
        Assert.Equal(0.25, Peak(Say(Text)) / Peak(usual), tolerance: 0.01);
        synth.Rate = -10;
        Assert.Equal(3, (double)Say(Text).Length / usual.Length, tolerance: 0.3);
        Assert.Throws<ArgumentOutOfRangeException>(() => synth.Rate = 11);
        Assert.Throws<ArgumentOutOfRangeException>(() => synth.Volume = 101);
    }

    [Fact]
    public void Phonemes_and_visemes_follow_the_dictionary_and_fill_the_audio()
    {
        var (phonemes, visemes) = (new List<PhonemeReachedEventArgs>(), new List<VisemeReachedEventArgs>());
        synth.PhonemeReached += (_, e) => phonemes.Add(e);
        synth.VisemeReached += (_, e) => visemes.Add(e);
        synth.SpeakSsml("<speak>My shoe <break time='2s'/> off</speak>");

        Assert.Equal("_ m aɪ ʃ u _ ɔ f _", string.Join(' ', phonemes.Select(e => e.Phoneme)));
        Assert.Equal([0, 21, 11, 16, 7, 0, 3, 18, 0], visemes.Select(e => e.Viseme));
        Assert.Equal(visemes.Skip(1).Select(e => e.Viseme).Append(0), visemes.Select(e => e.NextViseme));
        Assert.Equal(
            [.. phonemes.Select(e => e.AudioPosition), Timing.Duration(Written().Length)],
            phonemes.Select(e => e.AudioPosition + e.Duration).Prepend(TimeSpan.Zero));
        Assert.Equal(SynthesizerEmphasis.Stressed, phonemes[4].Emphasis);
    }

    [Fact]
    public void A_recording_is_played_in_its_place_and_later_words_keep_theirs()
    {
        using var scratch = new Scratch();
        var builder = new PromptBuilder();
        builder.AppendText("Wait");
        builder.AppendBookmark("chime");
        builder.AppendAudio(new Uri(scratch.Wav("a & b.wav", Tone(1000, 2 * Timing.SampleRate))), "never said");
        builder.AppendAudio(new Uri(scratch["absent.wav"]), "Tom & Jerry");
        var (words, mark) = (new List<SpeakProgressEventArgs>(), TimeSpan.Zero);
        synth.SpeakProgress += (_, e) => words.Add(e);
        synth.BookmarkReached += (_, e) => mark = e.AudioPosition;
        synth.Speak(builder);

        Assert.Equal(["Wait", "Tom", "&", "Jerry"], words.Select(word => word.Text));
        Assert.Equal("Jerry", builder.ToXml().Substring(words[^1].CharacterPosition, words[^1].CharacterCount));
        var between = Written()[Timing.Samples(mark.TotalSeconds)..Timing.Samples(words[1].AudioPosition.TotalSeconds)];
        Assert.Equal(2, 2 * Math.Sqrt(PowerAt(between, 1000)) / 0.5 / Timing.SampleRate, tolerance: 0.02);
        Assert.Throws<FileNotFoundException>(
            () => synth.Speak(new FilePrompt(scratch["absent.wav"], SynthesisMediaType.WaveAudio)));
    }

    [Theory]
    [InlineData("3", SayAs.NumberOrdinal, "third")]
    [InlineData("1984", SayAs.NumberCardinal, "one thousand nine hundred eighty four")]
    [InlineData("cat", SayAs.SpellOut, "c a t")]
    [InlineData("3/4", SayAs.DayMonth, "april")]
    [InlineData("3/4", SayAs.MonthDay, "march")]
    [InlineData("a <b> & \u0001c", SayAs.Text, "and")]
    public void Hints_reach_the_voice(string text, SayAs hint, string words)
    {
        var builder = new PromptBuilder();
        builder.AppendTextWithHint(text, hint);
        var said = new Synthesizer().ToWords(builder.ToXml(), new SpeechOptions { IsSsml = true });
        Assert.Contains(words, string.Join(' ', said), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_value_of_a_builder_gives_SSML_that_is_well_formed_and_can_be_spoken()
    {
        var builder = new PromptBuilder();
        builder.StartParagraph();
        Assert.Throws<InvalidOperationException>(builder.StartParagraph);
        Assert.Throws<InvalidOperationException>(builder.EndSentence);
        Assert.Throws<InvalidOperationException>(builder.ToXml);
        Array.ForEach(Enum.GetValues<PromptBreak>(), builder.AppendBreak);
        Array.ForEach(Enum.GetValues<PromptRate>(), rate => builder.AppendText("go", rate));
        Array.ForEach(Enum.GetValues<PromptVolume>(), volume => builder.AppendText("go", volume));
        Array.ForEach(Enum.GetValues<PromptEmphasis>(), emphasis => builder.AppendText("go", emphasis));
        Array.ForEach(Enum.GetValues<SayAs>(), hint => builder.AppendTextWithHint("2", hint));
        builder.AppendTextWithPronunciation("DuBois", "duˈbwɑ");
        builder.EndParagraph();

        var said = new Synthesizer().ToWords(XElement.Parse(builder.ToXml()).ToString(), new SpeechOptions { IsSsml = true });
        Assert.Equal(19, said.Count(word => word == "go"));
    }

    [Fact]
    public void A_lexicon_changes_how_a_word_is_said_until_it_is_removed()
    {
        using var scratch = new Scratch();
        var lexicon = new Uri(scratch.Text("words.pls", """
            <lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon" alphabet="ipa" xml:lang="en-US">
              <lexeme><grapheme>blue</grapheme><phoneme>ɹˈeɪtʃ</phoneme></lexeme>
            </lexicon>
            """));
        var said = "";
        synth.PhonemeReached += (_, e) => said += e.Phoneme;
        synth.AddLexicon(lexicon, "application/pls+xml");
        synth.Speak("Blue");
        synth.RemoveLexicon(lexicon);
        synth.Speak("Blue");
        synth.SpeakSsml($"<speak><lexicon uri='{lexicon}'/>Blue</speak>");
        Assert.Equal("_ɹeɪtʃ__blu__ɹeɪtʃ_", said);
    }

    [Theory]
    [InlineData("x-microsoft-ups", "S1 J AI . JH O + UH")]
    [InlineData("x-microsoft-sapi", "y ay 1 - jh ow")]
    [InlineData("ipa", "ˈjaɪ.dʒoʊ")]
    public void Sounds_are_read_in_each_of_Microsoft_s_alphabets(string alphabet, string sounds)
    {
        var (ssml, said, last) = ($"<speak><phoneme alphabet='{alphabet}' ph='{sounds}'>Zhou</phoneme> me</speak>", "", 0);
        synth.PhonemeReached += (_, e) => said += e.Phoneme;
        synth.SpeakProgress += (_, e) => last = e.CharacterPosition;
        synth.SpeakSsml(ssml);
        Assert.Equal(("_jaɪdʒoʊmi_", "me</speak>"), (said, ssml[last..]));
    }

    [Fact]
    public async Task A_faulty_prompt_fails_alone()
    {
        var errors = new ConcurrentQueue<Exception?>();
        synth.SpeakCompleted += (_, e) => errors.Enqueue(e.Error);
        synth.SpeakSsmlAsync("<speak><s>unclosed</speak>");
        synth.SpeakSsmlAsync("<speak xml:lang='fr-FR'>Bonjour</speak>");
        synth.SpeakAsync("");
        synth.SpeakAsync("Fine.");
        await Eventually.HoldsAsync(() => errors.Count == 4);
        Assert.Equal(
            [typeof(FormatException), typeof(NotSupportedException), null, null], errors.Select(error => error?.GetType()));
        Assert.Throws<FormatException>(() => synth.SpeakSsml("<speak><break time='soon'/></speak>"));
        AssertClose(new Synthesizer().Speak("Fine."), Written(), 0.002f);
    }

    [Fact]
    public async Task At_a_speaker_events_keep_time_and_a_pause_loses_nothing()
    {
        const string Text = "One two three four five six.";
        var words = new ConcurrentQueue<SpeakProgressEventArgs>();
        synth.SetOutputToDefaultAudioDevice();
        synth.SpeakProgress += (_, e) => words.Enqueue(e);
        var prompt = synth.SpeakAsync(Text);
        await speaker.PlayUntilAsync(() => words.Count == 2);
        Assert.True(speaker.Played.Count >= Timing.Samples(words.Last().AudioPosition.TotalSeconds));

        synth.Pause();
        var pausedAt = speaker.Played.Count;
        await speaker.PlayUntilAsync(() => speaker.Played.Count > pausedAt + 1600);
        Assert.Equal((SynthesizerState.Paused, 0), (synth.State, Peak(speaker.Played.Skip(pausedAt))));
        Assert.Throws<InvalidOperationException>(() => synth.Speak("Never."));
        Assert.Throws<InvalidOperationException>(synth.SetOutputToNull);
        synth.Resume();
        await speaker.PlayUntilAsync(() => prompt.IsCompleted);

        var energy = new Synthesizer().Speak(Text).Sum(sample => (double)sample * sample);
        Assert.Equal(1, speaker.Played.Sum(sample => (double)sample * sample) / energy, tolerance: 0.001);
        Assert.False(speaker.IsOpen);
    }

    [Fact]
    public async Task Cancelled_prompts_complete_in_order_and_the_rest_are_said()
    {
        var ends = new ConcurrentQueue<(Prompt, bool)>();
        synth.SetOutputToDefaultAudioDevice();
        synth.SpeakCompleted += (_, e) => ends.Enqueue((e.Prompt, e.Cancelled));
        var prompts = Enumerable.Range(0, 4).Select(_ => synth.SpeakAsync("This takes a second or two.")).ToList();
        synth.SpeakAsyncCancel(prompts[2]);
        await speaker.PlayUntilAsync(() => prompts[0].IsCompleted);
        Assert.Same(prompts[1], synth.GetCurrentlySpokenPrompt());
        synth.SpeakAsyncCancelAll();
        Assert.Equal((SynthesizerState.Ready, false), (synth.State, speaker.IsOpen));
        await Eventually.HoldsAsync(() => ends.Count == 4);
        Assert.Equal([(prompts[2], true), (prompts[0], false), (prompts[1], true), (prompts[3], true)], ends);
    }

    private float[] Say(string text)
    {
        wave.SetLength(0);
        synth.SetOutputToWaveStream(wave);
        synth.Speak(text);
        return Written();
    }

    /// <summary>As NAudio reads it, which trusts the header's lengths.</summary>
    private float[] Written()
    {
        using var reader = new WaveFileReader(new MemoryStream(wave.ToArray()));
        var samples = new float[reader.SampleCount];
        reader.ToSampleProvider().Read(samples);
        return samples;
    }

    /// <summary>It plays only while a test waits for something.</summary>
    private sealed class HandCrankedSpeaker : IAudioOutput
    {
        private volatile Action<Span<float>>? fill;

        public int SampleRate => Timing.SampleRate;

        public List<float> Played { get; } = [];

        public bool IsOpen => fill is not null;

        public IDisposable Open(Action<Span<float>> fill)
        {
            this.fill = fill;
            return new DisposeAction(() => this.fill = null);
        }

        public Task PlayUntilAsync(Func<bool> condition) => Eventually.HoldsAsync(() =>
        {
            if (!condition() && fill is { } play)
            {
                var block = new float[320];
                play(block);
                Played.AddRange(block);
            }

            return condition();
        });
    }
}
