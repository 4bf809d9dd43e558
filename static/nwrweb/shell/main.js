// What every page of the console runs.
import "./alarms.js";
import "./clock.js";
import "./dialogs.js";
import "./forms.js";
import "./keys.js";
import "./live.js";
import "./outages.js";
import "./picker.js";
import "./player.js";
import "./unsaved.js";

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(except);
}
document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus(null));

for (const current of document.querySelectorAll(".nav [aria-current], .tabs [aria-current]")) {
  const strip = current.closest("ul, .tabs");
  const left = current.getBoundingClientRect().left - strip.getBoundingClientRect().left;
  strip.scrollLeft = left - (strip.clientWidth - current.offsetWidth) / 2;
}

const dock = document.querySelector(".dock");
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--dock", `${dock.offsetHeight}px`);
}).observe(dock);
