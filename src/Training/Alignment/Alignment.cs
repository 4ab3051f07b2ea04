using Readback.Modeling;

namespace Readback.Training;

/// <summary>A phone as it was spoken: how many frames each of its states took. Silence has only the first.</summary>
internal readonly record struct AlignedPhone(Phoneme Phoneme, WordPosition Position, int First, int Second, int Third)
{
    public Phone Phone => Phoneme.Phone;

    public int Frames => First + Second + Third;

    public static AlignedPhone Silence(int frames) => new(new Phoneme(Phone.Silence), WordPosition.Only, frames, 0, 0);

    public int FramesOf(int state) => state switch { 0 => First, 1 => Second, _ => Third };
}

/// <summary>A word as it was spoken, from one frame up to another.</summary>
internal sealed record AlignedWord(string Text, int Start, int End, AlignedPhone[] Phones)
{
    public int Middle => (Start + End) / 2;
}

/// <summary>A stretch of frames in one state of one triphone.</summary>
internal readonly record struct StateSpan(Triphone Triphone, int State, int Start, int Frames);

/// <summary>What was said when, from the first frame of a recording to its last.</summary>
internal sealed record Alignment(AlignedPhone[] Phones)
{
    public int Frames => Phones.Sum(phone => phone.Frames);

    /// <summary>Beyond either end is silence.</summary>
    public IEnumerable<StateSpan> States()
    {
        var start = 0;
        for (var i = 0; i < Phones.Length; i++)
        {
            var triphone = new Triphone(PhoneAt(i - 1), Phones[i].Phone, PhoneAt(i + 1), Phones[i].Position);
            for (var state = 0; state < SenoneTree.StatesPerPhone; state++)
            {
                var frames = Phones[i].FramesOf(state);
                if (frames > 0)
                    yield return new StateSpan(triphone, state, start, frames);
                start += frames;
            }
        }
    }

    /// <summary>The senone of each frame.</summary>
    public int[] Senones(SenoneTree tree)
    {
        var senones = new int[Frames];
        foreach (var span in States())
            senones.AsSpan(span.Start, span.Frames).Fill(tree.SenoneOf(span.Triphone, span.State));
        return senones;
    }

    private Phone PhoneAt(int index) => index >= 0 && index < Phones.Length ? Phones[index].Phone : Phone.Silence;
}
