using Readback.Benchmarks;

Dictionary<string, Func<Task>> suites = new()
{
    ["orders"] = Plain(OrderAccuracy.Run),
    ["cpu"] = Plain(CpuCost.Run),
    ["words"] = Plain(WordAccuracy.Run),
    ["values"] = Plain(ValueAccuracy.Run),
    ["lists"] = Plain(LongLists.Run),
    ["robustness"] = Plain(Robustness.Run),
    ["rejection"] = Plain(Rejection.Run),
    ["rejection-peer"] = Plain(Rejection.RunPeer),
    ["speakers"] = Plain(Speakers.Run),
    ["dictation"] = Plain(Dictation.Run),
    ["calibration"] = Plain(Calibration.Run),
    ["paper"] = Plain(PaperExperiment.Run),
    ["cells"] = Plain(CellExperiment.Run),
    ["compensation"] = Plain(CompensationExperiment.Run),
    ["remote"] = Plain(RemoteAccuracy.Run),
    ["remote-load"] = RemoteLoad.RunAsync,
    ["adaptation"] = Plain(SpeakerTrials.Run),
    ["mismatched"] = Plain(MismatchedExperiment.Run),
    ["voices"] = Plain(Intelligibility.Run),
    ["voices-peer"] = Plain(Intelligibility.RunPeers),
    ["voice-error"] = Plain(VoiceError.Run),
    ["copy-synthesis"] = Plain(CopySynthesis.Run),
    ["stress"] = Plain(StyleTrials.RunClassifier),
    ["styles"] = Plain(StyleTrials.Run),
    ["lombard"] = Plain(Intelligibility.RunInNoise),
    ["cockpit"] = Plain(CockpitAccuracy.Run),
    ["echo"] = Plain(EchoTrials.Run),
    ["loopback"] = Plain(EchoOfGames.Run),
    ["push-to-talk"] = Plain(PushToTalk.Run),
    ["key-delay"] = KeyDelay.RunAsync,
    ["speed"] = Plain(Speed.Run),
    ["endpointing"] = Plain(Endpointing.Run),
    ["latency"] = Latency.RunAsync,
    ["footprint"] = Footprint.RunAsync,
    ["soak"] = Plain(Soak.Run),
    ["live-soak"] = Soak.RunLiveAsync,
    ["fault-soak"] = FaultSoak.RunAsync,
};

if (args.Length == 0 || args.Except(suites.Keys).Any())
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(' ', suites.Keys)}");
    return 2;
}

foreach (var name in args)
    await suites[name]();
return 0;

static Func<Task> Plain(Action suite) => () => Task.Run(suite);
