using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Writes a full-context label as the input of a network. Voices store weights for this layout.</summary>
internal static class ContextEncoder
{
    /// <summary>Padded with zeros to whole vectors.</summary>
    public const int Size = 320;

    private const int PartsOfSpeech = (int)PartOfSpeech.Interrogative + 1;
    private const int SmallCategories = 4;

    /// <summary>A category is one-hot. A count is its logarithm and whether it is 0, since the edges matter most.</summary>
    public static void Write(FullContextLabel label, Span<float> input)
    {
        input[..Size].Clear();
        for (var (feature, at) = (Feature.PreviousPreviousPhone, 0); feature <= Feature.WordsAfterInPhrase; feature++)
        {
            var (value, categories) = (label[feature], CategoriesOf(feature));
            if (categories > 0)
                input[at + value] = 1;
            else
                (input[at], input[at + 1]) = (value == 0 ? 1 : 0, MathF.Log(1 + value) / 2);
            at += categories > 0 ? categories : 2;
        }
    }

    private static int CategoriesOf(Feature feature) => feature switch
    {
        < Feature.SyllableVowel => Phones.Count,
        Feature.SyllableVowel => (int)Phone.UW + 1,
        <= Feature.NextPartOfSpeech => PartsOfSpeech,
        <= Feature.NextStress => SmallCategories,
        _ => 0,
    };
}
