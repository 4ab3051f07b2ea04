namespace Readback.Modeling;

/// <summary>A phone with its lexical stress (0 none, 1 primary, 2 secondary), in one byte below 128.</summary>
internal readonly record struct Phoneme(byte Code)
{
    public Phoneme(Phone phone, int stress = 0)
        : this((byte)((int)phone * 3 + stress))
    {
    }

    public Phone Phone => (Phone)(Code / 3);

    public int Stress => Code % 3;

    /// <summary>Reads ARPAbet such as "G IH1 R". A vowel without a digit is unstressed.</summary>
    /// <exception cref="FormatException">A symbol is not a phone.</exception>
    public static Phoneme[] ParseAll(string text) =>
        [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Parse)];

    public static Phone[] PhonesOf(Phoneme[] word) => Array.ConvertAll(word, phoneme => phoneme.Phone);

    public override string ToString() => Phone == Phone.AX ? "AH0" : Phone.IsVowel() ? $"{Phone}{Stress}" : $"{Phone}";

    private static Phoneme Parse(string symbol)
    {
        var marked = symbol[^1] is >= '0' and <= '2';
        var name = marked ? symbol[..^1] : symbol;
        var stress = marked ? symbol[^1] - '0' : 0;
        if (name.Length > 2 || !name.All(char.IsAsciiLetter) || !Enum.TryParse<Phone>(name, ignoreCase: true, out var phone)
            || (marked && !phone.IsVowel()))
            throw new FormatException($"'{symbol}' is not an ARPAbet phone");
        return new Phoneme(phone == Phone.AH && marked && stress == 0 ? Phone.AX : phone, stress);
    }
}
