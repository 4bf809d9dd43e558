// One player for every listen and hear button. It lives outside the page, so no refresh interrupts it.
// A transmitter's stream has a button in the bar, and resumes on the next page and after it breaks off.
import { everySecond } from "./clock.js";
import { csrfToken } from "./forms.js";
import { toast } from "./toasts.js";

const LONGEST_REASON = 300;
const RETRY_SECONDS = 3;
const audio = new Audio();
const listening = document.getElementById("listening");
let current = null;

const identity = (button) => button.dataset.play + (button.dataset.say ?? "");

function show() {
  for (const button of document.querySelectorAll("[data-play]")) {
    const mine = identity(button) === current?.identity;
    button.setAttribute("aria-pressed", mine);
    button.setAttribute("aria-busy", mine && current.loading);
  }
  listening.querySelector("[data-lost]").hidden = !current?.lost;
}

// Shows the bar's button for a stream, and remembers it for this tab.
function follow(stream) {
  listening.hidden = !stream;
  if (!stream) return sessionStorage.removeItem("listening");
  sessionStorage.listening = JSON.stringify(stream);
  listening.dataset.play = stream.url;
  listening.dataset.station = listening.querySelector("[data-name]").textContent = stream.station;
}

function stop() {
  current?.request.abort();
  current = null;
  URL.revokeObjectURL(audio.src);
  audio.removeAttribute("src");
  audio.load(); // lets go of a live stream
  show();
}

// In `data-say`, a name that ends in `_from` gives the id of the field that holds the value.
function words(button) {
  const body = new URLSearchParams();
  for (const [name, value] of Object.entries(JSON.parse(button.dataset.say))) {
    if (name.endsWith("_from")) body.set(name.replace(/_from$/, ""), document.getElementById(value).value);
    else body.set(name, value);
  }
  return { method: "POST", body, headers: { "X-CSRFToken": csrfToken() } };
}

// Throws the server's reason if it gives no audio. The error's `cause` is the status.
async function fetchAudio({ button, request: { signal } }) {
  const response = await fetch(button.dataset.play, { signal, ...(button.dataset.say && words(button)) });
  const type = response.headers.get("Content-Type") ?? "";
  if (response.ok && type.startsWith("audio/")) return response;
  const plain = type.startsWith("text/plain") && (await response.text()).slice(0, LONGEST_REASON);
  const reason = response.redirected ? "your login has lapsed." : plain || `error ${response.status}.`;
  throw new Error(reason, { cause: response.status });
}

async function source(playing) {
  const { play, say, station } = playing.button.dataset;
  if (say) return URL.createObjectURL(await (await fetchAudio(playing)).blob());
  return station ? `${play}?at=${Date.now()}` : play; // or the browser may replay a stream that has ended
}

async function load(playing) {
  playing.request = new AbortController();
  show();
  try {
    audio.src = await source(playing);
    await audio.play().catch(async (error) => {
      // The player never tells the server's reason.
      if (current === playing && error.name !== "NotAllowedError") await fetchAudio(playing);
      throw error;
    });
    if (playing.lost) toast(`${playing.station} can be heard again.`, "good");
    playing.loading = playing.lost = false;
    show();
  } catch (error) {
    if (current === playing) fail(error);
  }
}

function fail(error) {
  const { station, lost } = current;
  if (station && error.name === "NotAllowedError") {
    stop();
    toast(`The browser has paused ${station}. Press its button at the top to listen again.`);
  } else if (station && !(error.cause < 500)) {
    if (!lost) toast(`${error.cause ? error.message : `The audio of ${station} has stopped.`} Listening will resume by itself.`);
    current.request.abort();
    Object.assign(current, { loading: true, lost: true, retryIn: RETRY_SECONDS });
    show();
  } else {
    stop();
    follow(null);
    toast(`It cannot be played: ${error.message}`);
  }
}

function play(button) {
  const { play: url, station } = button.dataset;
  follow(station && { url, station });
  load((current = { button, station, identity: identity(button), loading: true }));
}

function resume() {
  if (!sessionStorage.listening || current) return;
  follow(JSON.parse(sessionStorage.listening));
  play(listening);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-play]");
  if (!button) return;
  const again = identity(button) === current?.identity;
  stop();
  again ? follow(null) : play(button);
});
const brokeOff = () => current && !current.loading && fail(new Error("the audio broke off."));
audio.addEventListener("error", brokeOff);
audio.addEventListener("ended", () => (current?.station ? brokeOff() : stop()));
everySecond(() => current?.retryIn && --current.retryIn === 0 && load(current));
for (const change of ["live:patched", "htmx:afterSwap"]) document.addEventListener(change, show);
addEventListener("pagehide", stop);
addEventListener("pageshow", resume);
resume();
