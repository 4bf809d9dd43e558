// One player for every listen and hear button. It lives outside the page, so no refresh interrupts it.
// A transmitter's stream is taken up again on the next page, where the bar has a button for it.
import { csrfToken } from "./forms.js";
import { toast } from "./toasts.js";

const LONGEST_REASON = 300;
const audio = new Audio();
const listening = document.getElementById("listening");
let current = null;

const identity = (button) => button.dataset.play + (button.dataset.say ?? "");

function show() {
  for (const button of document.querySelectorAll("[data-play]")) {
    const mine = identity(button) === current?.identity;
    button.setAttribute("aria-pressed", mine);
    button.setAttribute("aria-busy", mine && current.waiting);
  }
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
  follow(null);
  current?.loading.abort();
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

async function fetchAudio(button, signal) {
  const response = await fetch(button.dataset.play, { signal, ...(button.dataset.say && words(button)) });
  const type = response.headers.get("Content-Type") ?? "";
  if (response.ok && type.startsWith("audio/")) return response;
  if (response.redirected) throw new Error("your login has lapsed.");
  const plain = type.startsWith("text/plain");
  throw new Error(plain ? (await response.text()).slice(0, LONGEST_REASON) : `error ${response.status}.`);
}

async function play(button) {
  const mine = (current = { identity: identity(button), waiting: true, loading: new AbortController() });
  const { signal } = mine.loading;
  const stream = button.dataset.station && { url: button.dataset.play, station: button.dataset.station };
  follow(stream);
  show();
  try {
    const recorded = button.dataset.say && (await (await fetchAudio(button, signal)).blob());
    audio.src = recorded ? URL.createObjectURL(recorded) : button.dataset.play;
    await audio.play().catch(async (error) => {
      // The player never tells the server's reason.
      if (current === mine && error.name !== "NotAllowedError") await fetchAudio(button, signal);
      throw error;
    });
    mine.waiting = false;
    show();
  } catch (error) {
    if (current !== mine) return;
    stop();
    if (error.name === "NotAllowedError" && stream) {
      follow(stream);
      return toast(`The browser has paused ${stream.station}. Press its button at the top to listen again.`);
    }
    toast(`It cannot be played: ${error.message}`);
  }
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-play]");
  if (!button) return;
  const again = identity(button) === current?.identity;
  stop();
  if (!again) play(button);
});
audio.addEventListener("ended", stop);
audio.addEventListener("error", () => {
  if (!current || current.waiting) return;
  stop();
  toast("The audio broke off.");
});
for (const change of ["live:patched", "htmx:afterSwap"]) document.addEventListener(change, show);

// Leaving a page breaks off its stream, which is no reason to forget it. Firefox breaks it off before
// the page is hidden, so it is noted when the leaving begins.
let left;
addEventListener("beforeunload", () => (left = sessionStorage.listening));
addEventListener("pagehide", () => {
  const stream = sessionStorage.listening ?? left;
  stop();
  if (stream) sessionStorage.listening = stream;
});
function resume() {
  if (!sessionStorage.listening || current) return;
  follow(JSON.parse(sessionStorage.listening));
  play(listening);
}
addEventListener("pageshow", resume);
resume();
