// Lends the cockpit this browser's microphone and loudspeaker.

// The browser's noise suppression and gain control distort speech, and the recogniser needs neither.
const audio = { channelCount: 1, echoCancellation: true, noiseSuppression: false, autoGainControl: false };

/** Returns a function that stops it. `onEnd` is called when it has stopped, for whatever reason. */
export async function connectAudio(sampleRate, onEnd) {
  const context = new AudioContext({ sampleRate, latencyHint: "interactive" });
  const socket = new Worker("socket.js");
  const { port1, port2 } = new MessageChannel();
  let stream;
  const release = () => {
    socket.terminate();
    stream?.getTracks().forEach(track => track.stop());
    context.close();
  };

  try {
    // The microphone is opened last, so that nothing is said into it before there is a way to the cockpit.
    await context.audioWorklet.addModule("worklet.js");
    const relay = new AudioWorkletNode(context, "relay", { outputChannelCount: [1] });
    socket.postMessage("open", [port2]);
    if (await nextMessage(socket) !== "open") throw new Error("another page has the cockpit's audio");
    const closed = nextMessage(socket);

    stream = await navigator.mediaDevices.getUserMedia({ audio });
    relay.port.postMessage("connect", [port1]);
    context.createMediaStreamSource(stream).connect(relay).connect(context.destination);
    closed.then(release).then(onEnd);
    return () => socket.postMessage("close");
  } catch (error) {
    release();
    throw error;
  }
}

const nextMessage = worker => new Promise((resolve, reject) => {
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = () => reject(new Error("the cockpit has stopped"));
});
