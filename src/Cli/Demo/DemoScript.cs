using Readback.Decoding;

namespace Readback.Cli;

/// <summary>What the demo understands, suggests and answers.</summary>
internal static class DemoScript
{
    public const string Grammar = """
        public <gear>     = [landing] gear (up | down) {position};
        public <flaps>    = flaps (up | one | two | full) {setting};
        public <heading>  = [turn (left | right) {turn}] heading (<digit> <digit> <digit>) {degrees};
        public <altitude> = (climb | descend) {way} (to | and maintain) <number> {feet} feet;
        public <lights>   = landing lights (on | off) {state};
        public <radio>    = radio check;
        """;

    public static string[] Commands { get; } =
        [
            "radio check",
            "turn left heading two seven zero",
            "climb and maintain seven thousand feet",
            "landing lights on",
            "flaps two",
            "gear down",
        ];

    /// <summary>
    /// What must not be obeyed: a command with other words around it, and one with a word that the grammar lacks.
    /// </summary>
    public static string[] NearMisses { get; } = ["do not put the landing gear up", "turn back heading two seven zero"];

    /// <summary>Null for talk that was not meant for it.</summary>
    public static string? Answer(VoiceCommand command) => command switch
    {
        { IsAccepted: true } => Confirmation(command),
        { Reason: RejectionReason.OtherSpeech } => null,
        { Reason: RejectionReason.UnknownWord or RejectionReason.Unsure, Text: not "" } => $"Did you mean {command.Text}?",
        { Reason: RejectionReason.Ambiguous, Alternatives: [var other, ..] } => $"{command.Text}, or {other.Text}? Say again.",
        _ => "Say again.",
    };

    public static string Transcript(VoiceCommand command) => command.IsAccepted
        ? $"heard    {command.Text}  ({command.Confidence:0%} sure, "
            + $"{(command.DecidedAt - command.End).TotalMilliseconds:F0} ms after the last word)"
        : $"ignored  {Results.Explain(command)}";

    private static string Confirmation(VoiceCommand command) => command.Intent switch
    {
        "gear" => $"Gear coming {command.Slots["position"]}.",
        "flaps" => $"Flaps set to {command.Slots["setting"]}.",
        "heading" => $"Turning to {string.Join(' ', command.Slots["degrees"].ToCharArray())}.",
        "altitude" => $"{(command.Slots["way"] == "climb" ? "Climbing" : "Descending")} to {command.Slots["feet"]} feet.",
        "lights" => $"Landing lights are {command.Slots["state"]}.",
        _ => "Loud and clear.",
    };
}
