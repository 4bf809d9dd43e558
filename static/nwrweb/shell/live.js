// Refreshes each region that has `{% live %}`. The server answers 204 while its stamp is unchanged.
import { everySecond } from "./clock.js";
import { patchChildren } from "./patch.js";

const STAMP = "Live-Stamp";
const SETTLING_MS = 800;
const SLIGHT_PX = 4;
const stamps = new WeakMap();
const refreshed = new WeakMap(); // the second at which each region last was
let seconds = 0;

// A button that has just appeared or moved takes no click, since the click was aimed at something else.
function guardingClicks(region, change) {
  const buttons = () => [...region.querySelectorAll("button:not([data-play]), [type=checkbox]")];
  const place = (button) => Math.round(button.getBoundingClientRect().top);
  const before = new Map(buttons().map((button) => [button, place(button)]));
  change();
  const moved = buttons().filter((button) => !(Math.abs(before.get(button) - place(button)) < SLIGHT_PX));
  for (const button of moved) button.animate({ pointerEvents: ["none", "none"] }, SETTLING_MS);
}

htmx.defineExtension("patch", {
  handleSwap(style, target, fresh) {
    if (style !== "patch") return false;
    guardingClicks(target, () => patchChildren(target, fresh));
    htmx.process(target);
    htmx.trigger(target, "live:patched");
    return [];
  },
});

export function refresh(wanted = () => true) {
  for (const region of document.querySelectorAll("[data-live]")) {
    if (!wanted(region)) continue;
    refreshed.set(region, seconds);
    htmx.trigger(region, "refresh");
  }
}

everySecond(() => {
  seconds += 1;
  const due = (region) => seconds - (refreshed.get(region) ?? 0) >= Number(region.dataset.live);
  refresh((region) => due(region) && (!document.hidden || region.id === "banners"));
});
document.addEventListener("live:patched", ({ target }) => {
  if (target.id === "banners" && !document.hidden) refresh((region) => region !== target);
});
document.addEventListener("visibilitychange", () => document.hidden || refresh());
addEventListener("pageshow", (event) => event.persisted && refresh());

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (stamps.has(detail.elt)) detail.headers[STAMP] = stamps.get(detail.elt);
});
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.successful) return;
  const stamp = detail.xhr.getResponseHeader(STAMP);
  if (stamp) stamps.set(detail.elt, stamp);
  if (detail.requestConfig.verb !== "get" && !detail.elt.closest("[data-changes-nothing]")) refresh();
});
