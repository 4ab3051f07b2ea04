using System;
using System.IO;
using System.Speech.AudioFormat;
using System.Speech.Recognition;

namespace SpeechPrograms
{
    // Holds a dialogue over a stream of raw audio, one phrase at a time, and keeps the sound that a wildcard matched.
    class Reminders
    {
        static void Main(string[] args)
        {
            GrammarBuilder anything = new GrammarBuilder();
            anything.AppendWildcard();
            GrammarBuilder request = new GrammarBuilder("Remind me to") + new SemanticResultKey("task", anything);
            Grammar requests = new Grammar(request) { Name = "Requests" };
            Grammar days = new Grammar(new SemanticResultKey("day", new Choices("on Monday", "on Saturday", "tomorrow morning")));

            RecognizerInfo info = SpeechRecognitionEngine.InstalledRecognizers()[0];
            using (SpeechRecognitionEngine recognizer = new SpeechRecognitionEngine(info))
            using (Stream audio = File.OpenRead("reminders.raw"))
            {
                recognizer.SetInputToAudioStream(
                    audio, new SpeechAudioFormatInfo(22050, AudioBitsPerSample.Sixteen, AudioChannel.Mono));
                recognizer.InitialSilenceTimeout = TimeSpan.FromSeconds(3);
                recognizer.EndSilenceTimeoutAmbiguous = TimeSpan.FromSeconds(0.8);
                recognizer.LoadGrammar(requests);

                RecognitionResult result = recognizer.Recognize();
                RecognizedAudio task = result.GetAudioForWordRange(result.Words[3], result.Words[result.Words.Count - 1]);
                using (MemoryStream recording = new MemoryStream())
                {
                    task.WriteToWaveStream(recording);
                    double seconds = (double)recording.Length / task.Format.AverageBytesPerSecond;
                    Console.WriteLine("{0} (kept one to three seconds of it: {1})", result.Text, seconds > 1 && seconds < 3);
                }

                Console.WriteLine("When?");
                recognizer.UnloadAllGrammars();
                recognizer.LoadGrammar(days);
                Console.WriteLine("I will remind you {0}.", recognizer.Recognize().Semantics["day"].Value);

                Console.WriteLine("Anything else?");
                TimeSpan asked = recognizer.AudioPosition;
                if (recognizer.Recognize(TimeSpan.FromSeconds(2)) == null)
                {
                    Console.WriteLine("No answer in {0:F0} seconds.", (recognizer.AudioPosition - asked).TotalSeconds);
                }
            }
        }
    }
}
