using System;
using System.Globalization;
using System.Speech.Recognition;
using System.Threading;

namespace SpeechPrograms
{
    // Builds a grammar with nested, typed semantics, and recognises all of a wave file asynchronously.
    class Flights
    {
        static readonly ManualResetEvent Finished = new ManualResetEvent(false);

        static void Main(string[] args)
        {
            using (SpeechRecognitionEngine recognizer = new SpeechRecognitionEngine(new CultureInfo("en-US")))
            {
                recognizer.LoadGrammarCompleted += new EventHandler<LoadGrammarCompletedEventArgs>(LoadGrammarCompletedHandler);
                recognizer.SpeechRecognized += new EventHandler<SpeechRecognizedEventArgs>(SpeechRecognizedHandler);
                recognizer.RecognizeCompleted += new EventHandler<RecognizeCompletedEventArgs>(RecognizeCompletedHandler);

                recognizer.LoadGrammarAsync(CreateBookingGrammar());
                recognizer.SetInputToWaveFile("flights.wav");
                recognizer.RecognizeAsync(RecognizeMode.Multiple);
                Finished.WaitOne();
            }
        }

        static Grammar CreateBookingGrammar()
        {
            Choices cities = new Choices();
            cities.Add(new SemanticResultValue("Boston", "BOS"));
            cities.Add(new SemanticResultValue("Chicago", "ORD"));
            cities.Add(new SemanticResultValue("San Francisco", "SFO"));
            cities.Add(new SemanticResultValue("Miami", "MIA"));

            Choices seats = new Choices();
            string[] numbers = { "two", "three", "four" };
            for (int i = 0; i < numbers.Length; i++)
            {
                seats.Add(new SemanticResultValue(numbers[i], i + 2));
            }

            GrammarBuilder route = new GrammarBuilder("from");
            route.Append(new SemanticResultKey("origin", cities));
            route.Append("to");
            route.Append(new SemanticResultKey("destination", cities));

            GrammarBuilder booking = new GrammarBuilder("Book");
            booking.Append(new SemanticResultKey("seats", seats));
            booking.Append("seats");
            booking.Append(new SemanticResultKey("route", route));
            booking.Append(new SemanticResultKey("return", new SemanticResultValue("with a return", true)), 0, 1);
            return new Grammar(booking) { Name = "Booking" };
        }

        static void LoadGrammarCompletedHandler(object sender, LoadGrammarCompletedEventArgs e)
        {
            Console.WriteLine("Grammar {0} is loaded: {1}", e.Grammar.Name, e.Grammar.Loaded);
        }

        static void SpeechRecognizedHandler(object sender, SpeechRecognizedEventArgs e)
        {
            SemanticValue semantics = e.Result.Semantics;
            int seats = (int)semantics["seats"].Value;
            bool isReturn = semantics.ContainsKey("return") && (bool)semantics["return"].Value;
            Console.WriteLine("{0}: {1}", e.Result.Grammar.Name, e.Result.Text);
            Console.WriteLine(
                "  {0} to {1}, {2} tickets",
                semantics["route"]["origin"].Value,
                semantics["route"]["destination"].Value,
                isReturn ? 2 * seats : seats);
            Console.WriteLine("  Best of the alternates: {0}", e.Result.Alternates[0].Text);
        }

        static void RecognizeCompletedHandler(object sender, RecognizeCompletedEventArgs e)
        {
            Console.WriteLine(
                "Completed. Error: {0}. Cancelled: {1}. Ended: {2}.", e.Error != null, e.Cancelled, e.InputStreamEnded);
            Finished.Set();
        }
    }
}
