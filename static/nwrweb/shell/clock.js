// The server's time, and everything on the page that follows it.
let skew = Number(document.body.dataset.now) * 1000 - Date.now();

export const now = () => new Date(Date.now() + skew);
export const utc = (time) => `${time.toISOString().slice(11, 19)}Z`;

const ticker = new Worker(new URL("ticker.js", import.meta.url));
export const everySecond = (work) => ticker.addEventListener("message", work);

// The same words as `times.span` on the server.
function span(seconds) {
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes < 1) return `${Math.floor(seconds)} s`;
  if (hours < 1) return `${minutes} min`;
  if (hours < 48) return minutes % 60 && hours < 10 ? `${hours} h ${minutes % 60} min` : `${hours} h`;
  return `${Math.floor(hours / 24)} days`;
}

const minutesAndSeconds = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function show() {
  const time = now();
  for (const clock of document.querySelectorAll("[data-clock]")) {
    const timeZone = clock.dataset.clock;
    // Browsers have no name for some Pacific zones.
    const local = { timeZone, hour: "numeric", minute: "2-digit", timeZoneName: "short" };
    write(clock, timeZone === "UTC" ? utc(time) : time.toLocaleTimeString("en-US", local).replace(/GMT.*/, clock.dataset.zone));
  }
  for (const age of document.querySelectorAll("time[data-age]")) {
    const seconds = (time - new Date(age.dateTime)) / 1000;
    write(age, seconds > -1 ? `${span(Math.max(seconds, 0))} ago` : `in ${span(-seconds)}`);
  }
  for (const countdown of document.querySelectorAll("time[data-countdown]")) {
    const seconds = Math.round((new Date(countdown.dateTime) - time) / 1000);
    write(countdown, seconds > 0 ? `in ${minutesAndSeconds(seconds)}` : "now");
  }
  for (const elapsed of document.querySelectorAll("time[data-elapsed]")) {
    write(elapsed, minutesAndSeconds(Math.max(0, Math.floor((time - new Date(elapsed.dateTime)) / 1000))));
  }
  for (const bar of document.querySelectorAll("progress[data-since]")) bar.value = (time - new Date(bar.dataset.since)) / 1000;
}

everySecond(() => document.hidden || show());
document.addEventListener("live:patched", show);
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const server = Date.parse(detail.xhr.getResponseHeader("Date"));
  if (Math.abs(server - now()) > 3000) skew = server - Date.now();
});
show();
