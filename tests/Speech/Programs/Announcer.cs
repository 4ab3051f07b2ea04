using System;
using System.IO;
using System.Speech.AudioFormat;
using System.Speech.Recognition;
using System.Speech.Synthesis;
using System.Threading;

namespace SpeechPrograms
{
    // Builds a prompt, speaks it into a wave file while following its events, and has a recogniser check what the file says.
    class Announcer
    {
        static void Main(string[] args)
        {
            using (SpeechSynthesizer synth = new SpeechSynthesizer())
            using (AutoResetEvent completed = new AutoResetEvent(false))
            {
                synth.SelectVoiceByHints(VoiceGender.Female, VoiceAge.Adult);
                synth.Rate = -1;
                synth.Volume = 80;
                synth.SetOutputToWaveFile(
                    "announcement.wav", new SpeechAudioFormatInfo(44100, AudioBitsPerSample.Sixteen, AudioChannel.Stereo));

                synth.StateChanged += (sender, e) => Console.WriteLine("State: {0} to {1}", e.PreviousState, e.State);
                synth.SpeakStarted += (sender, e) => Console.WriteLine("Started in a {0} voice", synth.Voice.Gender);
                synth.SpeakProgress += (sender, e) => Console.WriteLine("  Word: {0}", e.Text);
                synth.BookmarkReached += (sender, e) => Console.WriteLine("  Bookmark: {0}", e.Bookmark);
                synth.SpeakCompleted += (sender, e) =>
                {
                    Console.WriteLine("Completed: {0}. Cancelled: {1}.", e.Prompt.IsCompleted, e.Cancelled);
                    completed.Set();
                };

                PromptBuilder builder = new PromptBuilder();
                builder.StartSentence();
                builder.AppendText("The");
                builder.AppendTextWithHint("3", SayAs.NumberOrdinal);
                builder.AppendText("train to");
                builder.AppendBookmark("place");
                builder.AppendTextWithAlias("NYC", "New York");
                builder.StartStyle(new PromptStyle(PromptEmphasis.Moderate));
                builder.AppendText("is delayed");
                builder.EndStyle();
                builder.EndSentence();

                synth.SpeakAsync(builder);
                completed.WaitOne();
                synth.SetOutputToNull();
            }

            using (BinaryReader header = new BinaryReader(File.OpenRead("announcement.wav")))
            {
                header.BaseStream.Position = 22;
                Console.WriteLine("{0} channels at {1} Hz", header.ReadInt16(), header.ReadInt32());
            }

            GrammarBuilder phrase = new GrammarBuilder("the");
            phrase.Append(new Choices("first", "second", "third"));
            phrase.Append("train to");
            phrase.Append(new Choices("Boston", "New York", "Washington"));
            phrase.Append(new Choices("is delayed", "is on time"));
            using (SpeechRecognitionEngine recognizer = new SpeechRecognitionEngine())
            {
                recognizer.LoadGrammar(new Grammar(phrase));
                recognizer.SetInputToWaveFile("announcement.wav");
                Console.WriteLine("It says: {0}", recognizer.Recognize().Text);
            }
        }
    }
}
