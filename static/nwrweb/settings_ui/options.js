// A product's options: copying the grid of tones, and in a bulk edit ticking whatever is touched.
const grid = (name) => [...document.querySelectorAll(`[data-signals="${name}"] input`)];

document.querySelector("[data-copy-tones]")?.addEventListener("click", () => {
  const [core, fringe] = [grid("core"), grid("fringe")];
  fringe.forEach((input, place) => (input.checked = core[place].checked));
  fringe[0].dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("input", ({ target }) => {
  const tick = target.closest(".option")?.querySelector(".tick input");
  if (tick && tick !== target) tick.checked = true;
});

// A browser cannot point out a faulty field that is folded away.
document.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
