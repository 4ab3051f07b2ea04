namespace Readback.Tests;

public class AugmentationTests
{
    private const int Seeds = 60;

    private static readonly Phone[] Inventory = [Phone.AA, Phone.IY, Phone.K, Phone.M, Phone.S, Phone.T];

    [Fact]
    public void Every_frame_of_a_scrambled_phrase_sounds_as_its_label_says() =>
        Assert.All(Scrambled().SelectMany(pair => LabelsAndSounds(pair.Clip)), frame => Assert.Equal(frame.Label, frame.Sound));

    [Fact]
    public void A_change_of_rhythm_moves_the_labels_with_the_sounds()
    {
        var clips = Enumerable.Range(0, Seeds).Select(RandomDraws.Numbered)
            .Select(random => (Random: random, Phrase: Clip.Phrase(random, Recite(random), cutShare: 0)))
            .Select(one => (Before: one.Phrase, After: RhythmPerturbation.Apply(one.Random, one.Phrase))).ToList();
        Assert.InRange(clips.Count(clip => clip.Before.Frames != clip.After.Frames), Seeds / 2, Seeds);

        // Frames overlap, so one at a boundary may have more of the next phone.
        var frames = clips.SelectMany(clip => LabelsAndSounds(clip.After)).Where(frame => frame.Label != Phone.Silence);
        Assert.InRange(frames.Average(frame => frame.Label == frame.Sound ? 1 : 0), 0.8, 1);
    }

    [Fact]
    public void A_warp_of_the_formants_moves_a_peak_by_a_band_or_two_at_most() => ForSeeds(20, random =>
    {
        var spectrum = Enumerable.Range(0, MelFilterBank.Bands).Select(band => MathF.Exp(-MathF.Abs(band - 12) / 2)).ToArray();
        float[] energies = [.. Enumerable.Repeat(spectrum, 200).SelectMany(frame => frame)];
        SpectralAugmentation.WarpFormants(random, energies);
        Assert.NotEqual(spectrum[10], energies[^30], 1e-5f);
        Assert.All(energies.Chunk(MelFilterBank.Bands), frame => Assert.InRange(Array.IndexOf(frame, frame.Max()), 9, 15));
    });

    [Fact]
    public void A_speaker_with_nine_times_the_speech_is_drawn_three_times_as_often()
    {
        var (random, second) = (new Random(0), Recite(new Random(0)));
        AlignedRecording By(string speaker, int seconds) => second with
        {
            Recording = new Recording(new Utterance("", speaker, ""), 0, new short[seconds * Timing.SampleRate]),
        };

        var pool = new SpeakerPool([By("much", 36), By("little", 4)]);
        Assert.Equal(0.75, Enumerable.Range(0, 2000).Average(_ => pool.DrawSpeaker(random)[0].Speaker == "much" ? 1 : 0), 0.04);
    }

    [Fact]
    public void A_tenth_of_the_speakers_are_held_out_whole_and_from_every_corpus()
    {
        var one = Recite(new Random(0));
        AlignedRecording[] all =
        [
            .. from speaker in Enumerable.Range(0, 500)
               from corpus in speaker < 10 ? (int[])[0, 0, 1, 2] : [0, 0, 1]
               select one with { Recording = new Recording(new Utterance("", $"{speaker}", ""), corpus, one.Recording.Samples) },
        ];
        var held = new HeldOutSpeech(all).Recordings.GroupBy(item => item.Speaker, item => item.Recording.Corpus).ToList();
        Assert.InRange(held.Count, 30, 70);
        Assert.All(held, corpora => Assert.Equal([0, 0, 1], corpora));
    }

    [Fact]
    public void Scrambling_makes_new_words_of_diphones_that_were_said()
    {
        var (novel, all) = (0, 0);
        foreach (var (original, clip) in Scrambled())
        {
            Phone[] said = [.. original.Alignment.Phones.Select(phone => phone.Phone)];
            Phone[] made = [.. clip.Phones.Where(phone => phone.Frames > 0).Select(phone => phone.Phone)];
            Assert.Empty(made.Zip(made.Skip(1)).Except(said.Zip(said.Skip(1))));
            Assert.Empty(clip.Words());
            novel += Enumerable.Range(0, Math.Max(0, made.Length - 4)).Count(i => said.IndexOf(made.AsSpan(i, 5)) < 0);
            all += Math.Max(0, made.Length - 4);
        }

        Assert.InRange((double)novel / all, 0.3, 0.9);
    }

    [Fact]
    public void Scenes_keep_their_words_unless_they_are_to_be_scrambled()
    {
        var sampler = new SceneSampler([Recite(new Random(0))], SenoneTree.Monophones);
        int Wordless(bool scrambles) => Enumerable.Range(0, Seeds)
            .SelectMany(seed => sampler.Draw(RandomDraws.Numbered(seed), NetworkTrainer.SceneFrames, scrambles).Talker.Excerpts)
            .Count(excerpt => !excerpt.Clip.Words().Any());
        Assert.Equal(0, Wordless(scrambles: false));
        Assert.InRange(Wordless(scrambles: true), Seeds, int.MaxValue);
    }

    [Fact]
    public void A_roar_is_steady()
    {
        Recording[] speech = [Recite(new Random(0)).Recording];
        var noises = new NoiseBank([], speech, new Rooms([]), SyntheticNoise.Kinds.Count, TrainingMonitor.Silent);
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var roar = new float[Timing.Samples(6)];
            noises.DrawRoar(RandomDraws.Numbered(seed), roar);
            float[] levels = [.. roar.Chunk(Timing.Samples(0.5)).Select(part => Decibels.Level(part))];
            Assert.InRange(levels.Max() - levels.Min(), 0, 4);
        });
    }

    [Fact]
    public void Noise_suppression_lowers_the_noise_and_keeps_what_is_far_above_it() => Assert.All(
        Enumerable.Range(0, Seeds), seed =>
        {
            const int Bands = MelFilterBank.Bands;
            var random = RandomDraws.Numbered(seed);
            var audio = SyntheticNoise.White(random, Timing.Samples(3));
            foreach (ref var sample in audio.AsSpan(Timing.Samples(2)))
                sample *= 100;
            var before = new MelAnalyzer(MelFilterBank.Standard).Analyze(audio);
            float[] after = [.. before];
            SpectralAugmentation.SuppressNoise(random, after);

            float Change(Range part) => Decibels.FromPower(after[part].Sum() / before[part].Sum());
            Assert.InRange(Change(..(190 * Bands)), -28.1, -5);
            Assert.InRange(Change((210 * Bands)..), -0.1, 0);
        });

    [Fact]
    public void Noise_suppression_leaves_digital_silence_and_what_follows_it_as_they_are()
    {
        float[] energies = [.. new float[100 * MelFilterBank.Bands], .. Enumerable.Repeat(1e6f, 50 * MelFilterBank.Bands)];
        float[] suppressed = [.. energies];
        SpectralAugmentation.SuppressNoise(new Random(0), suppressed);
        Assert.Equal(energies, suppressed);
    }

    private static IEnumerable<(Phone Label, Phone Sound)> LabelsAndSounds(Clip clip)
    {
        var audio = clip.Source.Recording.ToFloats();
        return clip.Phones.SelectMany(phone => Enumerable.Repeat(phone.Phone, phone.Frames))
            .Select((label, i) => (label, PhoneIn(audio[(int)Timing.FirstSampleOf(clip.FirstFrame + i)..][..Timing.FrameShift])));
    }

    private static IEnumerable<(AlignedRecording Original, Clip Clip)> Scrambled() =>
        from seed in Enumerable.Range(0, Seeds)
        let random = RandomDraws.Numbered(seed)
        let original = Recite(random)
        select (original, PhoneScrambler.Scramble(random, Clip.Phrase(random, original, cutShare: 0), [original]));

    /// <summary>Words of three phones, with pauses between some, in which each phone is a tone of its own.</summary>
    private static AlignedRecording Recite(Random random)
    {
        var words = random.Next(1, 30);
        List<AlignedPhone> phones = [AlignedPhone.Silence(random.Next(1, 50))];
        for (var word = 0; word < words; word++)
        {
            phones.AddRange(Enumerable.Range(0, 3).Select(i => new AlignedPhone(
                new Phoneme(random.Pick(Inventory)), Phones.PositionOf(i, 3), Frames(), Frames(), Frames())));
            if (word == words - 1 || random.Chance(0.2))
                phones.Add(AlignedPhone.Silence(random.Next(1, 50)));
        }

        var margin = new float[Timing.FirstSampleOf(0)];
        var sounds = phones.SelectMany(phone => Tone(HertzOf(phone.Phone), phone.Frames * Timing.FrameShift));
        var utterance = new Utterance("tones", "nobody", string.Join(' ', Enumerable.Repeat("word", words)));
        return new AlignedRecording(
            new Recording(utterance, 0, Recording.ToFullScale([.. margin, .. sounds, .. margin])), new Alignment([.. phones]));

        int Frames() => random.Next(1, 5);
    }

    private static int HertzOf(Phone phone) => 500 * (Array.IndexOf(Inventory, phone) + 1);

    private static Phone PhoneIn(float[] frame) => frame.All(sample => sample == 0)
        ? Phone.Silence
        : Inventory.MaxBy(phone => PowerAt(frame, HertzOf(phone)));
}
