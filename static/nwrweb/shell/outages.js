// Says loudly when the page is out of date: the server is lost, or the login has lapsed.
import { now, utc } from "./clock.js";
import { toast } from "./toasts.js";

const MISSES_ALLOWED = 1;
const lost = document.getElementById("server-lost");
const lapsed = document.getElementById("login-lapsed");
const lastHeard = lost.querySelector("time");
let misses = 0;

lastHeard.textContent = utc(now());

function noteAnswer(status) {
  lapsed.hidden = status !== 401 && status !== 403;
  misses = status === 0 || status >= 404 ? misses + 1 : 0;
  lost.hidden = misses <= MISSES_ALLOWED;
  if (!misses) lastHeard.textContent = utc(now());
}

function whyNot({ status, responseText }) {
  if (status === 413) return responseText.startsWith("It ") ? responseText : "That is too large for the server.";
  if (status === 0) return "The server did not answer, so that may not have been done. Check before trying again.";
  if (status === 401) return "That was not done, because your login has lapsed.";
  if (status === 403) return "That was not done, because it was not allowed. Reload the page and try again.";
  return `That failed (error ${status}). Check before trying again.`;
}

document.addEventListener("htmx:afterRequest", ({ detail: { elt, xhr, successful, requestConfig } }) => {
  if (elt.id === "banners") return noteAnswer(xhr.status);
  if (elt.matches("[data-live]")) return elt.toggleAttribute("data-stale", !successful);
  // A newer request cancels an older one for a search or a preview.
  const replaced = xhr.status === 0 && (requestConfig.verb === "get" || elt.closest("[data-changes-nothing]"));
  if (!successful && !replaced) toast(whyNot(xhr));
});
