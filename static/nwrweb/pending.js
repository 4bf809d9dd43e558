// The pending list. It tells the server what it shows, and the server keeps each of those rows in its place.
import { everySecond } from "./shell/clock.js";
import { keyOf } from "./shell/keys.js";
import { toast } from "./shell/toasts.js";

const STILL_SECONDS = 10;
const queue = document.getElementById("queue");
const rows = () => [...queue.querySelectorAll(".waiting")];
const currentRow = () => queue.querySelector("[data-current]")?.closest(".waiting");
const ticked = () => queue.querySelectorAll("[name=message]:checked").length;
const unticked = (part) => [...part.querySelectorAll("[data-copy]:enabled:not(:checked)")].map((box) => box.dataset.copy).join(" ");
const lookedAgain = new Map();
let tidying = false;
let stillFor = 0;

function close() {
  for (const detail of queue.querySelectorAll("[data-current]")) {
    detail.hidden = true;
    delete detail.dataset.current;
  }
}

// A row takes the keys only once its text is there to be read.
let opening = null;
async function open(row) {
  const detail = row.querySelector(".detail");
  opening = row;
  if (!detail.children.length) {
    await htmx.ajax("GET", detail.dataset.source, { source: detail, target: detail }).catch(() => {});
  }
  if (opening !== row) return;
  opening = null;
  if (!detail.children.length) return toast("That message could not be opened.");
  close();
  detail.hidden = false;
  detail.dataset.current = "";
  row.querySelector(".opener").focus({ preventScroll: true });
  row.scrollIntoView({ block: row.offsetHeight > innerHeight * 0.7 ? "start" : "nearest" });
  show();
}

function show() {
  for (const row of rows()) row.querySelector(".opener").setAttribute("aria-expanded", row === currentRow());
  const form = document.getElementById("ticked");
  if (!form) return;
  const count = ticked();
  form.querySelector("[data-ticked]").textContent = `${count || "None"} ticked`;
  form.querySelector("[data-ticks-all]").checked = count > 0 && !queue.querySelector("[name=message]:enabled:not(:checked)");
  for (const button of form.querySelectorAll("button")) button.disabled = !count;
}

function tidy() {
  tidying = true;
  htmx.trigger(queue, "refresh");
}

queue.addEventListener("click", (event) => {
  const { target } = event;
  const row = target.closest(".waiting");
  if (target.closest("#tidy")) tidy();
  if (target.closest("[data-key=e]") && unticked(row)) target.closest("a").search = `except=${unticked(row)}`;
  if (target.closest("[data-look-again]")) {
    lookedAgain.set(row.id, target.closest("[data-look-again]").dataset.lookAgain);
    htmx.trigger(queue, "refresh");
  }
  if (target.closest(".opener") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    if (row === currentRow()) close();
    else open(row);
    show();
  }
});

document.addEventListener("keydown", (event) => {
  const step = { j: 1, k: -1 }[keyOf(event)];
  if (!step || document.querySelector("dialog[open]")) return;
  const from = rows().indexOf(opening ?? currentRow());
  const onward = step > 0 ? rows().slice(from + 1) : rows().slice(0, Math.max(from, 0)).reverse();
  const next = onward.find((row) => !row.matches(".settled"));
  if (next) open(next);
});

// While another row is on its way, a key would act on the one being left.
addEventListener("keydown", (event) => opening && /^[arex]$/i.test(event.key) && event.stopPropagation(), true);

queue.addEventListener("htmx:configRequest", ({ detail: { elt, headers, parameters, verb } }) => {
  if (verb === "post") parameters.except = unticked(queue);
  if (elt !== queue) return;
  headers["Pending-Shown"] = rows().map((row) => lookedAgain.get(row.id) ?? row.dataset.mark).join(" ");
  if (tidying) headers["Pending-Tidy"] = "yes";
  tidying = false;
});

let arrangement = "";
queue.addEventListener("live:patched", () => {
  for (const row of rows().filter((each) => lookedAgain.get(each.id) === each.dataset.mark)) {
    lookedAgain.delete(row.id);
    open(row);
  }
  const latest = rows().map((row) => row.id + row.className).join();
  if (latest !== arrangement) stillFor = 0;
  arrangement = latest;
  show();
});
document.addEventListener("change", show);

// It tidies itself only when no hand can be on its way to a button. A finger gives no warning.
for (const sign of ["pointermove", "pointerdown", "keydown", "wheel"]) addEventListener(sign, () => (stillFor = 0));
everySecond(() => {
  stillFor += 1;
  if (stillFor < STILL_SECONDS || document.hidden || !queue.querySelector("[data-untidy]")) return;
  const unattended = matchMedia("(hover: hover)").matches && !queue.matches(":hover") && !ticked() && !unticked(queue);
  const finished = !queue.querySelector(".waiting:not(.settled)");
  if ((unattended || finished) && !document.querySelector("dialog[open]")) tidy();
});
show();
