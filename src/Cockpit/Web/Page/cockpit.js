// Shows each state that the server sends, and sends it the page's controls.

import { drawAttitude } from "./attitude.js";
import { threeDigits } from "./canvas.js";
import { drawHistograms } from "./histograms.js";
import { drawMap } from "./map.js";
import { connectAudio } from "./microphone.js";

const byId = id => document.getElementById(id);
const post = (path, body) => fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
const sources = { browser: "Listening in this browser", host: "Listening on the host", file: "Listening to a recording", none: "No microphone" };
const longestRest = 2000;

let state;
let lastLine = 0;
let stopAudio = null;
let audioFault = "";

function show(id, text, className = "") {
  const element = byId(id);
  if (element.textContent !== String(text)) element.textContent = text;
  element.className = className;
}

function showReadouts() {
  show("selectedSpeed", state.selectedSpeed);
  show("selectedHeading", threeDigits(state.selectedHeading));
  show("selectedAltitude", state.selectedAltitude);
  show("frequency", state.frequency.toFixed(3));
  show("squawk", state.squawk, state.ident ? "good" : "");
  show("altimeter", state.altimeter.toFixed(2));
  show("gear", state.gear, state.gearTravel % 1 ? "caution" : state.gearTravel ? "good" : "");
  show("flaps", state.flaps || "up", Math.abs(state.flapsTravel - state.flaps) > 0.05 ? "caution" : state.flaps ? "good" : "");
  show("fuel", Math.round(state.fuel), state.fuel < 400 && !state.flightGear ? "caution" : "");
  show("phase", state.flightGear && state.phase === "landed" ? "on ground" : state.phase, { landed: "good", crashed: "caution" }[state.phase]);
  show("warning", state.warning ?? "");
  for (const light of byId("lights").children) light.classList.toggle("on", state.lights.includes(light.dataset.light));
}

function showAudio() {
  const fault = audioFault || (state.flightGear === "away" && "FlightGear is away") || (state.muted && "Muted");
  const isElsewhere = state.microphone === "browser" && byId("browserAudio").ariaPressed !== "true";
  show("status", fault || (isElsewhere ? "Listening in another page" : sources[state.microphone]), fault || state.microphone === "none" ? "caution" : "");
  show("partial", state.partial);
  byId("level").value = state.level;
  byId("mute").ariaPressed = state.muted;
  if (!byId("voice").length) byId("voice").append(...state.voices.map(name => new Option(name)));
  for (const id of ["noise", "voice", "style", "callSign"]) {
    if (document.activeElement !== byId(id) && byId(id).validity.valid) byId(id).value = state[id];
  }
}

function showTranscript() {
  const list = byId("transcript");
  for (const line of state.transcript.filter(({ id }) => id > lastLine)) {
    const item = Object.assign(document.createElement("li"), { className: line.who, textContent: line.text });
    if (line.confidence !== null) {
      item.append(Object.assign(document.createElement("small"), { textContent: `${Math.round(100 * line.confidence)}% · ${line.delay} ms` }));
    }
    if (line.reason) item.append(Object.assign(document.createElement("p"), { className: "reason", textContent: `Not obeyed: ${line.reason}` }));
    const wasAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
    list.append(item);
    if (list.children.length > 200) list.firstChild.remove();
    if (wasAtEnd || document.activeElement !== list) list.scrollTop = list.scrollHeight;
  }
  lastLine = state.transcript.at(-1)?.id ?? 0;
}

/** It rests twice as long as a frame took, for on a slow device drawing flat out starves the microphone. */
async function keepDrawing() {
  const nextFrame = () => new Promise(requestAnimationFrame);
  for (;;) {
    const start = await nextFrame();
    drawAttitude(byId("attitude"), state);
    drawMap(byId("map"), state);
    drawHistograms(byId("histograms"), state.histograms);
    const spent = await nextFrame() - start;
    await new Promise(resolve => setTimeout(resolve, Math.min(2 * spent, longestRest)));
  }
}

async function toggleBrowserAudio() {
  const button = byId("browserAudio");
  if (button.ariaPressed === "true") return stopAudio();
  if (button.ariaBusy === "true") return;
  audioFault = "";
  button.ariaBusy = true;
  try {
    stopAudio = await connectAudio(state.sampleRate, () => button.ariaPressed = false);
    button.ariaPressed = true;
  } catch (error) {
    audioFault = `No browser microphone: ${error.message}`;
  } finally {
    button.ariaBusy = false;
  }
}

async function speak(text) {
  const response = await post("speak", { text });
  audioFault = response.status === 429 ? "The synthetic pilot has too much to say" : "";
  return response.ok;
}

async function setCallSign({ target }) {
  const { ok } = await post("settings", { callSign: target.value });
  target.setCustomValidity(ok ? "" : "Give a name and a number, or a registration: Speedbird 45, N123AB or G-ABCD.");
  target.reportValidity();
}

const toggleMute = () => post("settings", { muted: !state.muted });

byId("browserAudio").onclick = toggleBrowserAudio;
byId("mute").onclick = toggleMute;
byId("noise").oninput = ({ target }) => post("settings", { noise: target.valueAsNumber });
for (const id of ["voice", "style"]) byId(id).onchange = ({ target }) => post("settings", { [id]: target.value });
for (const button of byId("phrases").querySelectorAll("button")) button.onclick = () => speak(button.textContent);
byId("callSign").onchange = setCallSign;
byId("typed").onsubmit = async event => {
  event.preventDefault();
  if (await speak(byId("phrase").value)) byId("phrase").value = "";
};
addEventListener("keydown", event => {
  const isTyping = event.target.matches("select, input:not([type=range])");
  if (event.key === "Escape") event.target.blur();
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key.toLowerCase() === "m") toggleMute();
  if (event.key !== "/") return;
  event.preventDefault();
  byId("phrase").focus();
});

const events = new EventSource("events");
events.onerror = () => show("status", "The cockpit has stopped", "caution");
events.onmessage = ({ data }) => {
  state = JSON.parse(data);
  showReadouts();
  showAudio();
  showTranscript();
};
events.addEventListener("message", keepDrawing, { once: true });
