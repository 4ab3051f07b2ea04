namespace Readback.Modeling;

/// <summary>A phone between its neighbours.</summary>
internal readonly record struct Triphone(Phone Left, Phone Centre, Phone Right, WordPosition Position);

/// <summary>Ties the three states of every triphone to a small set of senones. Silence is one senone in any context.</summary>
internal sealed class SenoneTree(ContextTree tree)
{
    public const int StatesPerPhone = 3;
    public const int Silence = 0;
    public const int Roots = 1 + (Phones.Count - 1) * StatesPerPhone;

    /// <summary>The tree with no splits: one senone for each state of each phone.</summary>
    public static SenoneTree Monophones { get; } = new(
        new ContextTree([.. Enumerable.Range(0, Roots).Select(leaf => ~leaf)], []));

    /// <summary>What may be asked about the features that <see cref="ContextOf"/> gives.</summary>
    public static IEnumerable<Question> Questions =>
    [
        .. Phones.Classes.Select(phones => new Question(0, phones)),
        .. Phones.Classes.Select(phones => new Question(1, phones)),
        .. Enumerable.Range(1, 7).Select(positions => new Question(2, (ulong)positions)),
    ];

    public int Senones => tree.Leaves;

    public static int RootOf(Phone phone, int state) =>
        phone == Phone.Silence ? 0 : 1 + ((int)phone - 1) * StatesPerPhone + state;

    public static byte[] ContextOf(Triphone triphone) => [(byte)triphone.Left, (byte)triphone.Right, (byte)triphone.Position];

    public static SenoneTree Read(BinaryReader reader) => new(ContextTree.Read(reader));

    public int SenoneOf(Triphone triphone, int state) => tree.LeafOf(RootOf(triphone.Centre, state), ContextOf(triphone));

    /// <summary>The senones that a state may have when the neighbours outside its word are not known.</summary>
    public int[] SenonesOf(Triphone triphone, int state) => tree.LeavesOf(
        RootOf(triphone.Centre, state),
        ContextOf(triphone),
        unknown: (triphone.Position.StartsWord() ? 1 : 0) | (triphone.Position.EndsWord() ? 2 : 0));

    /// <summary>Those of all the states of a phone, in any context.</summary>
    public Range SenonesOf(Phone phone) =>
        tree.LeavesOf(RootOf(phone, 0)).Start..tree.LeavesOf(RootOf(phone, StatesPerPhone - 1)).End;

    /// <summary>The phone that each senone is a part of.</summary>
    public Phone[] PhonesOfSenones()
    {
        var phones = new Phone[Senones];
        for (var root = 1; root < Roots; root++)
            phones.AsSpan(tree.LeavesOf(root)).Fill((Phone)(1 + (root - 1) / StatesPerPhone));
        return phones;
    }

    public void Write(BinaryWriter writer) => tree.Write(writer);
}
