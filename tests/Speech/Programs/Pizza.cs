using System;
using System.Collections.Generic;
using System.Globalization;
using System.Speech.Recognition;
using System.Speech.Recognition.SrgsGrammar;
using System.Xml;

namespace SpeechPrograms
{
    // Builds an SRGS document with scripts, saves it, loads the file beside another grammar, and tries both with typed text.
    class Pizza
    {
        static void Main(string[] args)
        {
            using (XmlWriter writer = XmlWriter.Create("pizza.grxml"))
            {
                CreateDocument().WriteSrgs(writer);
            }

            Grammar orders = new Grammar("pizza.grxml", "order") { Name = "Orders" };
            Grammar offer = new Grammar(new GrammarBuilder("two small pizzas")) { Name = "Offer", Priority = 10 };
            offer.SpeechRecognized += delegate { Console.WriteLine("  The offer's own handler"); };

            using (SpeechRecognitionEngine recognizer = new SpeechRecognitionEngine())
            {
                recognizer.LoadGrammar(orders);
                recognizer.LoadGrammar(offer);
                recognizer.SetInputToNull();
                recognizer.SpeechDetected += (sender, e) => Console.WriteLine("  Detected");
                recognizer.SpeechRecognized += (sender, e) => Console.WriteLine("  Recognized by " + e.Result.Grammar.Name);
                recognizer.SpeechRecognitionRejected += (sender, e) => Console.WriteLine("  Rejected");

                Try(recognizer, "three large pizzas");
                Try(recognizer, "two small pizzas");
                offer.Enabled = false;
                Try(recognizer, "two small pizzas");
                Try(recognizer, "nine small pizzas");
            }
        }

        static SrgsDocument CreateDocument()
        {
            SrgsRule count = new SrgsRule("count", new SrgsOneOf(Item("two", "out = 2;"), Item("three", "out = 3;")));
            SrgsRule size = new SrgsRule("size", new SrgsOneOf(
                Item("small", "out.inches = 9; out.price = 6.25;"),
                Item("large", "out.inches = 14; out.price = 10.5;")));
            SrgsRule order = new SrgsRule("order") { Scope = SrgsRuleScope.Public };
            order.Add(new SrgsRuleRef(count));
            order.Add(new SrgsRuleRef(size));
            order.Add(new SrgsItem("pizzas"));
            order.Add(new SrgsSemanticInterpretationTag(
                "out.count = rules.count; out.size = rules.size; out.total = rules.count * rules.size.price;"));

            SrgsDocument document = new SrgsDocument();
            document.Rules.Add(order, count, size);
            document.Root = order;
            return document;
        }

        static SrgsItem Item(string phrase, string script)
        {
            SrgsItem item = new SrgsItem(phrase);
            item.Add(new SrgsSemanticInterpretationTag(script));
            return item;
        }

        static void Try(SpeechRecognitionEngine recognizer, string input)
        {
            Console.WriteLine(input);
            RecognitionResult result = recognizer.EmulateRecognize(input);
            if (result != null)
            {
                Show(result.Semantics, "  ");
            }
        }

        static void Show(SemanticValue semantics, string prefix)
        {
            foreach (KeyValuePair<string, SemanticValue> child in semantics)
            {
                if (child.Value.Count > 0)
                {
                    Show(child.Value, prefix + child.Key + ".");
                }
                else
                {
                    object value = child.Value.Value;
                    string text = Convert.ToString(value, CultureInfo.InvariantCulture);
                    Console.WriteLine("{0}{1} = {2} ({3})", prefix, child.Key, text, value.GetType().Name);
                }
            }
        }
    }
}
