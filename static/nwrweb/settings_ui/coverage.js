// A transmitter's areas: each is core, fringe or neither, on the map and in the list alike.
const panel = document.querySelector(".coverage");
const box = (name, code) => panel.querySelector(`input[name="${name}"][value="${code}"]`);

function paint() {
  for (const path of panel.querySelectorAll("path[data-area]")) {
    path.classList.toggle("paintable", Boolean(box("core", path.dataset.area)));
    for (const name of ["core", "fringe"]) path.classList.toggle(name, Boolean(box(name, path.dataset.area)?.checked));
  }
  const count = (name) => panel.querySelectorAll(`input[name="${name}"]:checked`).length;
  panel.querySelector("[data-coverage-count]").textContent = `${count("core")} core, ${count("fringe")} fringe`;
}

function filter() {
  const words = panel.querySelector("[data-finds]").value.trim().toLowerCase();
  const onlyServed = panel.querySelector("[data-only-served]").checked;
  for (const row of panel.querySelectorAll("tr[data-area]")) {
    row.hidden = !row.textContent.toLowerCase().includes(words) || (onlyServed && !row.querySelector(":checked"));
  }
}

if (panel) {
  panel.addEventListener("click", ({ target }) => {
    if (!target.matches("path.paintable")) return;
    box(panel.querySelector("[name=brush]:checked").value, target.dataset.area).click();
  });
  panel.addEventListener("input", ({ target }) => {
    if (target.matches("[data-finds], [data-only-served]")) return filter();
    const other = { core: "fringe", fringe: "core" }[target.name];
    if (other && target.checked) box(other, target.value).checked = false;
    paint();
  });
  panel.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("[data-finds]")) event.preventDefault();
  });
  paint();
}
