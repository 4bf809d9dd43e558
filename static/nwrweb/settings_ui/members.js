// A suite's message types: added, taken out, and put in order by buttons or by dragging.
import { toast } from "../shell/toasts.js";

const list = document.querySelector(".members");
const TYPE = /^[A-Z\d]{3}$/;
const changed = () => list.dispatchEvent(new Event("change", { bubbles: true }));

const MOVES = {
  top: (row) => list.prepend(row),
  up: (row) => row.previousElementSibling?.before(row),
  down: (row) => row.nextElementSibling?.after(row),
  out: (row) => row.remove(),
};

function newRow(type) {
  const row = document.getElementById("member").content.firstElementChild.cloneNode(true);
  for (const input of row.querySelectorAll("input")) input.value = type;
  for (const label of row.querySelectorAll("[data-type]")) label.textContent = type;
  row.querySelector("[data-name]").textContent = document.querySelector(`#types [value="${type}"]`)?.textContent ?? "";
  return row;
}

function add(field) {
  const types = field.value.toUpperCase().split(/[\s,;]+/).filter(Boolean);
  const wrong = types.find((type) => !TYPE.test(type));
  if (wrong) return toast(`${wrong} is not a message type such as TOR.`);
  for (const type of types) {
    const row = list.querySelector(`[value="${type}"]`)?.closest("li") ?? list.appendChild(newRow(type));
    row.scrollIntoView({ block: "nearest" });
  }
  field.value = "";
  changed();
}

if (list) {
  const field = document.getElementById("id_adding");
  document.querySelector("[data-add-types]").addEventListener("click", () => add(field));
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add(field);
  });

  list.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-move]");
    if (!button) return;
    const row = button.closest("li");
    const neighbour = (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("[data-move=out]");
    MOVES[button.dataset.move](row);
    (button.isConnected ? button : (neighbour ?? field)).focus();
    changed();
  });

  list.addEventListener("dragstart", ({ target, dataTransfer }) => {
    const row = target.closest?.(".grip")?.parentElement;
    if (!row) return;
    row.classList.add("dragged");
    dataTransfer.setData("text/plain", "");
    dataTransfer.setDragImage(row, 20, row.offsetHeight / 2);
  });
  list.addEventListener("dragover", (event) => {
    const [dragged, over] = [list.querySelector(".dragged"), event.target.closest("li")];
    if (!dragged) return;
    event.preventDefault();
    if (!over || over === dragged) return;
    over[dragged.compareDocumentPosition(over) & Node.DOCUMENT_POSITION_FOLLOWING ? "after" : "before"](dragged);
  });
  list.addEventListener("dragend", () => {
    list.querySelector(".dragged")?.classList.remove("dragged");
    changed();
  });
}
