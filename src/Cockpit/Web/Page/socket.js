// A worker that carries blocks between the audio thread and the cockpit, so that drawing the page can never hold them up.

onmessage = ({ ports: [audio] }) => {
  const socket = new WebSocket(`ws://${location.host}/audio`);
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }) => audio.postMessage(new Float32Array(data));
  socket.onopen = () => postMessage("open");
  socket.onclose = () => postMessage("closed");
  audio.onmessage = ({ data }) => socket.readyState === WebSocket.OPEN && socket.send(data);
  onmessage = () => socket.close();
};
