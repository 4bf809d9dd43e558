// Ties a map to the checkboxes that its `data-picker` names. Keyboard users have the list.
function boxesOf(map) {
  const boxes = (map.closest("form") ?? document).querySelectorAll("input[type=checkbox]");
  return new Map([...boxes].filter((box) => box.name === map.dataset.picker).map((box) => [box.value, box]));
}

function paint() {
  for (const map of document.querySelectorAll("svg[data-picker]")) {
    const boxes = boxesOf(map);
    for (const path of map.querySelectorAll("[data-area]")) {
      const box = boxes.get(path.dataset.area);
      path.classList.toggle("pickable", Boolean(box) && !box.disabled);
      path.classList.toggle("picked", Boolean(box?.checked));
    }
  }
  for (const picker of document.querySelectorAll(".picker")) {
    const count = (which) => picker.querySelectorAll(`.picker-list ${which}`).length;
    picker.querySelector("[data-picked]").textContent = `${count(":checked")} of ${count("input")} chosen`;
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.matches(".pickable")) boxesOf(target.closest("svg")).get(target.dataset.area).click();
  const button = target.closest("[data-pick]");
  if (!button) return;
  const boxes = button.closest(".picker").querySelectorAll(".picker-list label:not([hidden]) input:enabled");
  for (const box of boxes) box.checked = button.dataset.pick === "all";
  boxes[0]?.dispatchEvent(new Event("change", { bubbles: true }));
});

const plain = (text) => text.trim().toLowerCase();

// The area that a search most likely means: by its name's start, else a word's start, else any part.
// Of several, the shortest is nearest to what was typed, so "Clay" is not Clayton.
function bestMatch(search) {
  const typed = plain(search.value);
  const name = (box) => plain(box.closest("label").textContent);
  const shown = search.closest(".picker").querySelectorAll(".picker-list label:not([hidden]) input:enabled");
  const boxes = [...shown].sort((one, other) => name(one).length - name(other).length);
  return boxes.find((box) => name(box).startsWith(typed)) ?? boxes.find((box) => name(box).includes(` ${typed}`)) ?? boxes[0];
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches(".picker [type=search]")) return;
  for (const label of target.closest(".picker").querySelectorAll(".picker-list label")) {
    label.hidden = !plain(label.textContent).includes(plain(target.value));
  }
});

// Enter in the search box ticks the best match, and must not send the form around it.
document.addEventListener("keydown", (event) => {
  const search = event.target;
  if (event.key !== "Enter" || !search.matches(".picker [type=search]")) return;
  event.preventDefault();
  const box = bestMatch(search);
  if (!plain(search.value) || !box) return;
  if (!box.checked) box.click();
  box.scrollIntoView({ block: "nearest" });
  search.select();
});

for (const change of ["change", "htmx:afterSettle"]) document.addEventListener(change, paint);
paint();
