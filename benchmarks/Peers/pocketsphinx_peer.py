"""Runs PocketSphinx on 16 kHz WAV files, and prints one line of JSON for each.

Usage: pocketsphinx_peer.py GRAMMAR FILE...   streams 10 ms at a time, with its own end-pointing
       pocketsphinx_peer.py english FILE...   transcribes whole files with the general English model
       pocketsphinx_peer.py hasty FILE...     does the same in one narrow pass
"""

import json
import os
import sys
import time
import wave

from pocketsphinx.pocketsphinx import Decoder

MODEL = "/usr/share/pocketsphinx/model/en-us"
WHOLE_FILE_MODES = ("english", "hasty")
BLOCK_BYTES = 320
BYTES_PER_SECOND = 32000


def make_decoder(grammar):
    config = Decoder.default_config()
    config.set_string("-hmm", f"{MODEL}/en-us")
    config.set_string("-dict", f"{MODEL}/cmudict-en-us.dict")
    config.set_string("-logfn", os.devnull)
    if grammar == "hasty":
        config.set_boolean("-fwdflat", False)
        config.set_boolean("-bestpath", False)
        config.set_int("-maxhmmpf", 2000)
        config.set_int("-maxwpf", 10)
    if grammar in WHOLE_FILE_MODES:
        config.set_string("-lm", f"{MODEL}/en-us.lm.bin")
    else:
        config.set_string("-jsgf", grammar)
        config.set_boolean("-bestpath", False)
    return Decoder(config)


def finish(decoder, at):
    decoder.end_utt()
    hypothesis = decoder.hyp()
    return [{"text": hypothesis.hypstr, "at": at / BYTES_PER_SECOND}] if hypothesis and hypothesis.hypstr else []


def transcribe(decoder, audio):
    decoder.start_utt()
    decoder.process_raw(audio, False, True)
    return finish(decoder, len(audio))


def stream(decoder, audio):
    results = []
    in_speech = False
    decoder.start_utt()
    for at in range(0, len(audio), BLOCK_BYTES):
        decoder.process_raw(audio[at:at + BLOCK_BYTES], False, False)
        if in_speech and not decoder.get_in_speech():
            results += finish(decoder, at + BLOCK_BYTES)
            decoder.start_utt()
        in_speech = decoder.get_in_speech()
    return results + finish(decoder, len(audio))


def main(grammar, *paths):
    decoder = make_decoder(grammar)
    for path in paths:
        with wave.open(path) as file:
            audio = file.readframes(file.getnframes())
        start = time.process_time()
        results = transcribe(decoder, audio) if grammar in WHOLE_FILE_MODES else stream(decoder, audio)
        print(json.dumps({"results": results, "cpu": time.process_time() - start}))


main(*sys.argv[1:])
