// Sounds while an alarm is unacknowledged, or the server is lost. "Silence" lasts until the next one.
import { everySecond } from "./clock.js";

// Two rising notes, well clear of the 1050 Hz that wakes receivers.
const NOTES_HZ = [660, 880];
const NOTE_SECONDS = 0.18;
const EVERY_SECONDS = 3;
const MOST_REMEMBERED = 50;
const title = document.title;
const blocked = document.getElementById("sound-blocked");
let speaker;
let seconds = 0;

const sounding = () => [...document.querySelectorAll("[data-alarm]:not([hidden])")].map((each) => each.dataset.alarm);
const silenced = () => (localStorage.silenced ?? "").split(" ");
const unsilenced = () => sounding().some((alarm) => !silenced().includes(alarm));

function beep() {
  NOTES_HZ.forEach((frequency, index) => {
    const start = speaker.currentTime + index * NOTE_SECONDS;
    const note = new OscillatorNode(speaker, { frequency, type: "triangle" });
    const volume = new GainNode(speaker);
    volume.gain.setValueAtTime(0.4, start).exponentialRampToValueAtTime(0.02, start + NOTE_SECONDS);
    note.connect(volume).connect(speaker.destination);
    note.start(start);
    note.stop(start + NOTE_SECONDS);
  });
}

function show() {
  for (const button of document.querySelectorAll("[data-silence]")) button.disabled = !unsilenced();
  const count = document.querySelector("#pending-count .count")?.firstChild.textContent;
  document.title = `${document.querySelector(".flashing:not([hidden])") ? "⚠ " : ""}${count ? `(${count}) ` : ""}${title}`;
}

everySecond(() => {
  const wanted = unsilenced();
  if (wanted) speaker ??= new AudioContext();
  blocked.hidden = !wanted || speaker.state === "running" || seconds === 0;
  if (wanted && speaker.state === "running" && seconds % EVERY_SECONDS === 1) beep();
  seconds = wanted ? seconds + 1 : 0;
  show();
});

// A browser makes no sound until the page has been touched.
for (const touch of ["click", "keydown"]) document.addEventListener(touch, () => speaker?.resume());

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-try-alarm]")) {
    speaker ??= new AudioContext();
    beep();
  }
  if (!event.target.closest("[data-silence]")) return;
  localStorage.silenced = [...silenced().slice(-MOST_REMEMBERED), ...sounding()].join(" ");
  show();
});
document.addEventListener("live:patched", show);
// The next outage must sound even if this one was silenced.
for (const outage of document.querySelectorAll(".outage")) {
  const rename = () => outage.hidden && (outage.dataset.alarm = `${outage.id}-${Date.now()}`);
  new MutationObserver(rename).observe(outage, { attributeFilter: ["hidden"] });
  rename();
}
show();
