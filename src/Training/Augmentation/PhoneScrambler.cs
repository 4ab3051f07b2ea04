using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Makes nonsense words in one voice by diphone splicing: it reads on from some place, and now and then jumps from within a
/// phone to the same point in another of its kind. A network that hears only real text learns that text's words as a language
/// model of its own, and falls back on them in noise, against a grammar's.
/// </summary>
internal static class PhoneScrambler
{
    private const double JumpShare = 0.4;
    private const int CrossfadeSamples = 64;

    /// <summary>How many of the speaker's other recordings a jump may land in. A single word has no twins of its own.</summary>
    private const int Donors = 6;

    /// <summary>The most that the level is changed to match a join, and that those changes may add up to.</summary>
    private const float MaxGainDecibels = 6;

    /// <summary>A clip that begins as a phrase does and is about as long. It holds no words.</summary>
    /// <param name="speaker">Recordings of the same voice.</param>
    public static Clip Scramble(Random random, Clip phrase, IReadOnlyList<AlignedRecording> speaker)
    {
        var donors = Enumerable.Range(0, Donors).Select(_ => random.Pick(speaker)).Prepend(phrase.Source);
        Place[] all = [.. donors.Distinct(ReferenceEqualityComparer.Instance).Cast<AlignedRecording>().SelectMany(PlacesIn)];
        var (opening, wanted) = (phrase.Phones[0], phrase.Frames);
        List<AlignedPhone> phones = [opening];
        List<Piece> pieces = [];
        var (from, frames) = (phrase.FirstFrame, opening.Frames);
        var at = Array.FindIndex(all, place => place.Start == from + opening.Frames && place.Phone.Frames > 0);
        for (; all[at].Phone is var phone && !(phone.Phone == Phone.Silence && (all[at].IsLast || frames >= wanted / 2)); at++)
        {
            if (frames < wanted && random.Chance(JumpShare) && TwinOf(random, all, at) is { } twin)
            {
                pieces.Add(new Piece(all[at].Recording, from, all[at].Joint));
                (at, from) = (twin, all[twin].Joint);
                phone = phone with { Third = all[at].Phone.Third, Position = Joined(phone.Position, all[at].Phone.Position) };
            }

            phones.Add(phone);
            frames += phone.Frames;
        }

        var pause = Math.Min(all[at].Phone.Frames, Clip.MaxKeptSilenceFrames);
        pieces.Add(new Piece(all[at].Recording, from, all[at].Start + pause));
        return Clip.OfSamples(phrase.Source.Recording, Join(pieces), [.. phones, AlignedPhone.Silence(pause)]);
    }

    /// <summary>The last place is always a silence, if need be of no length.</summary>
    private static IEnumerable<Place> PlacesIn(AlignedRecording item)
    {
        var (own, start) = (item.Alignment.Phones, 0);
        AlignedPhone[] phones = own[^1].Phone == Phone.Silence ? own : [.. own, AlignedPhone.Silence(0)];
        foreach (var (i, phone) in phones.Index())
        {
            yield return new Place(item.Recording, phone, start, IsLast: i == phones.Length - 1);
            start += phone.Frames;
        }
    }

    private static int? TwinOf(Random random, Place[] all, int at)
    {
        var phone = all[at].Phone.Phone;
        if (phone == Phone.Silence)
            return null;
        int[] twins = [.. Enumerable.Range(0, all.Length).Where(i => i != at && all[i].Phone.Phone == phone)];
        return twins.Length == 0 ? null : random.Pick(twins);
    }

    private static WordPosition Joined(WordPosition left, WordPosition right) =>
        (left & WordPosition.First) | (right & WordPosition.Last);

    private static float[] Join(List<Piece> pieces)
    {
        var audio = new float[pieces.Sum(piece => piece.End - piece.Start) * Timing.FrameShift + CrossfadeSamples];
        var (at, decibels) = (0, 0f);
        foreach (var (i, (recording, start, end)) in pieces.Index())
        {
            // Each piece reaches a little into the next one's place, where the two are compared and faded.
            var samples = recording.ToFloats(start, end - start, CrossfadeSamples);
            var overlap = audio.AsSpan(at, i == 0 ? 0 : CrossfadeSamples);
            if (i > 0)
            {
                var before = Decibels.Level(audio.AsSpan(at + CrossfadeSamples - Timing.FrameShift, Timing.FrameShift));
                var step = before - Decibels.Level(samples.AsSpan(0, Timing.FrameShift));
                decibels = Math.Clamp((decibels + step) / 2, -MaxGainDecibels, MaxGainDecibels);
            }

            TensorPrimitives.Multiply<float>(samples, Decibels.ToAmplitude(decibels), samples);
            for (var n = 0; n < overlap.Length; n++)
                samples[n] = float.Lerp(overlap[n], samples[n], (n + 0.5f) / CrossfadeSamples);
            samples.CopyTo(audio, at);
            at += samples.Length - CrossfadeSamples;
        }

        return audio;
    }

    /// <summary>A phone, and the frame of its recording at which it begins.</summary>
    private readonly record struct Place(Recording Recording, AlignedPhone Phone, int Start, bool IsLast)
    {
        /// <summary>The frame at which a jump leaves or lands: the first of the phone's last state.</summary>
        public int Joint => Start + Phone.First + Phone.Second;
    }

    /// <summary>The frames of a recording from one up to another.</summary>
    private readonly record struct Piece(Recording Recording, int Start, int End);
}
