namespace Readback.Tests;

public class EchoTests
{
    private static readonly Grammar Commands = Grammar.Parse(
        "public <gear> = gear (up | down); public <heading> = turn left heading <digit> <digit> <digit>;");

    /// <summary>A direct path, and a tail that falls by 60 dB in 0.3 s.</summary>
    private static readonly float[] Room =
    [
        1, .. Noise(4800, amplitude: 0.04f).Select((tap, i) => tap * Decibels.ToAmplitude(-60f * i / 4800)),
    ];

    [Fact]
    public void A_person_who_begins_as_the_echo_dies_away_does_not_cost_the_canceller_its_filter()
    {
        Needs.Program("flite");
        float[] sentence = [.. PeerVoices.Flite("landing gear up", "rms"), .. Silence(0.7)];
        float[] played = [.. sentence, .. sentence, .. sentence, .. sentence];
        var (rig, speech) = (new EchoRig([1], DelaySamples: 480, Hiss: 3e-4f), SyntheticPilot.Say("landing gear down"));
        Assert.All(Enumerable.Range(0, 10), step =>
        {
            var start = 2 * sentence.Length + Timing.Samples(1.4 + 0.02 * step);
            var bargeInAt = rig.Run(Commands, played, [.. new float[start], .. speech]).BargeInAt;
            Assert.InRange(bargeInAt ?? int.MaxValue, start, start + Timing.Samples(0.3));
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Replies_through_a_room_are_neither_obeyed_nor_taken_for_a_person(int driftPpm)
    {
        var replies = Spoken("gear down", "turn left heading two seven zero", "gear up", "gear down");
        Assert.Equal(
            4,
            new Evaluator(Commands, new()).Listen(Robustness.Reverberate([.. replies], Room)).Count(result => result.IsAccepted));
        var (commands, bargeInAt) = new EchoRig(Room, driftPpm).Run(Commands, replies, []);
        Assert.Empty(commands);
        Assert.Null(bargeInAt);
    }

    [Fact]
    public void Nor_are_they_in_a_hall_at_any_delay() => ForSeeds(6, random =>
    {
        var decibelsPerTap = -60f / Timing.Samples(random.Between(0.6, 1.2));
        float[] hall = [.. Noise(8000, random.Next()).Select((tap, i) => tap * Decibels.ToAmplitude(decibelsPerTap * i))];
        var rig = new EchoRig(hall, DriftPpm: 10 * random.Next(-10, 11), DelaySamples: random.Next(300, 7500));
        var (commands, bargeInAt) = rig.Run(Commands, Spoken("turn left heading two seven zero", "gear up", "gear down"), []);
        Assert.Equal((0, null), (commands.Count, bargeInAt));
    });

    [Fact]
    public void A_filter_that_the_clocks_drift_away_from_does_not_take_its_echo_for_a_person()
    {
        Needs.Recordings();
        var (phrases, synthesizer) = (new CockpitPhrases(new Random(2)), new Synthesizer());
        string[] texts = [.. Enumerable.Range(0, 54).Select(_ => phrases.Next())];
        float[] replies = [.. texts[^6..].SelectMany(text => CockpitAccuracy.Padded(synthesizer.Speak(text)))];
        var (commands, bargeInAt) = new EchoRig(DevData.Rooms()[^1], DriftPpm: 100).Run(CockpitAccuracy.Grammar(), replies, []);
        Assert.Equal((0, null), (commands.Count, bargeInAt));
    }

    [Fact]
    public void The_words_of_a_reply_that_came_before_its_echo_was_found_do_not_begin_a_persons_command()
    {
        var reply = new Synthesizer().Speak("turn left heading, as you asked, and I will tell you when we are all the way round");
        var start = TimeSpan.FromSeconds(1.6);
        float[] person = [.. Silence(start.TotalSeconds), .. SyntheticPilot.Say("turn left heading two seven zero")];
        var command = Assert.Single(new EchoRig([1]).Run(Commands, reply, person).Commands);
        Assert.InRange(command.Start, start - TimeSpan.FromSeconds(0.1), start + TimeSpan.FromSeconds(0.7));
    }

    [Fact]
    public void A_reply_whose_delay_jumps_is_not_obeyed() => ForSeeds(8, random =>
    {
        var replies = Spoken("turn left heading two seven zero", "turn left heading one four zero");
        var jump = (random.Next(replies.Length / 2, replies.Length * 3 / 4), random.Next(-3000, 3000));
        Assert.Empty((new EchoRig([1], DelaySamples: 3000) with { Jump = jump }).Run(Commands, replies, []).Commands);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_command_is_understood_through_a_reply_as_loud_as_itself(bool withHeadphones)
    {
        var reply = new Synthesizer().Speak(
            "The weather at the field is clear with a light wind from the west and good visibility all around");
        var (commands, bargeInAt) = new EchoRig(withHeadphones ? [0] : Room).Run(
            Commands, reply, [.. Silence(2), .. SyntheticPilot.Say("turn left heading one four zero")]);
        Assert.Equal("turn left heading one four zero", Assert.Single(commands).Text);
        Assert.InRange(bargeInAt.Value, Timing.Samples(2), Timing.Samples(2.35));
    }

    [Fact]
    public void An_input_with_no_echo_is_heard_from_the_start_of_the_first_reply()
    {
        var rig = new EchoRig([0]) { IsEchoCancelled = true };
        var (reply, person) = (new Synthesizer().Speak("Left heading three six zero"), Spoken("gear down"));
        Assert.Equal("gear down", Assert.Single(rig.Run(Commands, reply, person).Commands).Text);
    }

    [Fact]
    public void An_input_that_has_echo_after_all_does_not_obey_the_reply() => Assert.Empty(
        new EchoRig(Room) { IsEchoCancelled = true }
            .Run(Commands, Spoken("gear down", "turn left heading one four zero"), []).Commands);

    [Fact]
    public void A_reply_that_runs_on_into_a_command_is_not_in_its_breath()
    {
        var (reply, person) = (SyntheticPilot.Say("gear up"), SyntheticPilot.Say("turn left heading one four zero"));
        var (commands, _) = new EchoRig([1], DelaySamples: 300) { IsEchoCancelled = true }
            .Run(Commands, reply, [.. new float[reply.Length], .. person]);
        Assert.Equal(["heading"], Assert.Single(commands).Breath.Select(command => command.Intent));
    }

    [Fact]
    public void A_loudspeaker_that_keeps_running_dry_is_not_taken_for_a_person() => ForSeeds(3, random =>
    {
        var (replies, render) = (Spoken("gear down", "turn left heading two seven zero", "gear up"), new RenderBuffer());
        var processor = new FrameProcessor(new Recognizer(Commands), render, result => Assert.False(result.IsAccepted));
        var (air, frame, stalledFrames) = (new Queue<float>(new float[800]), new float[160], 0);
        while (render.Count < replies.Length)
        {
            stalledFrames = stalledFrames == 0 && random.Chance(0.01) ? random.Next(3, 12) : Math.Max(0, stalledFrames - 1);
            Array.Clear(frame);
            if (stalledFrames == 0)
            {
                replies.CopyPadded((int)render.Count, frame);
                render.Add(frame);
            }

            for (var i = 0; i < frame.Length; i++)
            {
                air.Enqueue(frame[i]);
                frame[i] = air.Dequeue();
            }

            processor.Process(frame, InputState.Open, render.Count);
            Assert.False(processor.IsBargeIn);
        }
    });

    [Theory]
    [InlineData(160, 0, false)]
    [InlineData(1600, 0, false)]
    [InlineData(160, 4, true)]
    [InlineData(1600, 4, true)]
    public void An_underrun_is_told_from_the_steps_of_large_blocks(int blockLength, int stalledFrames, bool expected)
    {
        var detector = new RenderUnderrunDetector();
        var verdicts = Enumerable.Range(0, 400).Select(frame =>
        {
            var rendered = frame - Math.Clamp(frame - 200, 0, stalledFrames);
            return detector.Observe(160L * rendered / blockLength * blockLength - 160L * frame);
        }).ToList();
        Assert.Equal(expected, verdicts.Skip(100).Contains(true));
    }

    [Fact]
    public void The_delay_is_found_to_the_sample_and_none_is_found_in_other_sound()
    {
        var (played, render) = (Noise(20000), new RenderBuffer());
        render.Add(played);
        var echo = played.AsSpan(20000 - 1234 - DelayEstimator.CaptureLength, DelayEstimator.CaptureLength);
        Assert.Equal((1234, true), new DelayEstimator().Estimate(echo, render, 20000));
        Assert.False(new DelayEstimator().Estimate(Noise(DelayEstimator.CaptureLength, seed: 1), render, 20000).IsReliable);
    }

    [Fact]
    public void A_frame_allocates_nothing_while_an_echo_is_cancelled()
    {
        var (speech, render, frame) = (Spoken("this is a reply of some length"), new RenderBuffer(), new float[160]);
        var processor = new FrameProcessor(new Recognizer(Commands), render, _ => { });
        var frames = new List<long>(2000);
        for (var at = 0; at < 2 * speech.Length; at += 160)
        {
            speech.CopyPadded(at % speech.Length, frame);
            var before = GC.GetAllocatedBytesForCurrentThread();
            render.Add(frame);
            render.CopyBefore(render.Count - 500, frame);
            processor.Process(frame, InputState.Open, render.Count);
            frames.Add(GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, frames.Skip(frames.Count / 2).Sum());
    }
}
