// Lends the cockpit this browser's microphone and loudspeaker.

/** Returns a function that stops it. `onEnd` is called when it has stopped, for whatever reason. */
export async function connectAudio(sampleRate, onEnd) {
  // The browser's noise suppression and gain control distort speech, and the recogniser needs neither.
  const stream = await navigator.mediaDevices.getUserMedia({
    audio: { channelCount: 1, echoCancellation: true, noiseSuppression: false, autoGainControl: false },
  });
  const context = new AudioContext({ sampleRate, latencyHint: "interactive" });
  await context.audioWorklet.addModule("worklet.js");
  const relay = new AudioWorkletNode(context, "relay", { outputChannelCount: [1] });
  context.createMediaStreamSource(stream).connect(relay).connect(context.destination);

  const { port1, port2 } = new MessageChannel();
  const socket = new Worker("socket.js");
  relay.port.postMessage("connect", [port1]);
  socket.postMessage("open", [port2]);
  socket.onmessage = () => {
    socket.terminate();
    stream.getTracks().forEach(track => track.stop());
    context.close();
    onEnd();
  };
  return () => socket.postMessage("close");
}
