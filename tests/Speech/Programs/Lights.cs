using System;
using System.Speech.Recognition;
using System.Speech.Synthesis;
using System.Threading;

namespace SpeechPrograms
{
    // Listens to the default microphone and answers through the default speaker, until it is told to stop.
    class Lights
    {
        static readonly SpeechSynthesizer Synth = new SpeechSynthesizer();
        static readonly SpeechRecognitionEngine Recognizer = new SpeechRecognitionEngine();
        static volatile bool done;

        static void Main(string[] args)
        {
            Synth.SetOutputToDefaultAudioDevice();
            Synth.SelectVoice("Microsoft Zira Desktop");

            Choices commands = new Choices("Turn on the Kitchen light", "Turn off the Kitchen light", "Stop listening");
            Recognizer.LoadGrammar(new Grammar(commands));
            Recognizer.SetInputToDefaultAudioDevice();
            Recognizer.SpeechRecognized += recognizer_SpeechRecognized;
            Recognizer.RecognizeCompleted += (sender, e) => done = true;
            Recognizer.RecognizeAsync(RecognizeMode.Multiple);
            Console.WriteLine("Listening.");

            while (!done)
            {
                Thread.Sleep(100);
            }

            Console.WriteLine("Audio state: {0}", Recognizer.AudioState);
            Recognizer.Dispose();
            Synth.Dispose();
        }

        static void recognizer_SpeechRecognized(object sender, SpeechRecognizedEventArgs e)
        {
            switch (e.Result.Text)
            {
                case "Turn on the Kitchen light":
                    Answer("The light is now on.");
                    break;
                case "Turn off the Kitchen light":
                    Answer("The light is now off.");
                    break;
                case "Stop listening":
                    Answer("Goodbye for now.");
                    Recognizer.RecognizeAsyncStop();
                    break;
            }
        }

        static void Answer(string text)
        {
            Synth.Speak(text);
            Console.WriteLine(text);
        }
    }
}
