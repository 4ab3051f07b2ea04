namespace Readback.Decoding;

/// <summary>Turns the evidence for a path into probabilities.</summary>
internal static class Confidence
{
    public static float OfCommand(Hypothesis command) => Logistic(0.5f * (command.Margin + 4));

    public static float OfWord(HeardWord word) => Logistic(word.Lead);

    private static float Logistic(float logOdds) => 1 / (1 + MathF.Exp(-logOdds));
}
