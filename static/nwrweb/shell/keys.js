// A key presses the control whose `data-key` names it. In a `data-keys` part, only while that part is current.
function isReachable(control) {
  const dialog = document.querySelector("dialog[open]");
  if (dialog) return dialog.contains(control);
  const part = control.closest("[data-keys]");
  const isCurrent = !part || part.matches("[data-current], :has([data-current])");
  return isCurrent && !control.disabled && !control.closest("dialog");
}

// Only Shift makes a capital. Caps Lock must not, since a capital's action reaches further.
export function keyOf(event) {
  const typing = event.target.matches("textarea, select, input:not([type=checkbox], [type=radio])");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return null;
  if (event.key.length > 1) return event.key;
  return event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
}

// What is typed while a link loads is meant for the next page.
const LOADING_MS = 3000;
let leftAt = -Infinity;

document.addEventListener("click", (event) => {
  if (event.target.closest("a[data-key]")) leftAt = event.timeStamp;
});

document.addEventListener("keydown", (event) => {
  const key = event.repeat || event.timeStamp - leftAt < LOADING_MS ? null : keyOf(event);
  const controls = [...document.querySelectorAll("[data-key]")];
  const control = controls.find((each) => each.dataset.key === key && isReachable(each));
  if (!control) return;
  event.preventDefault();
  control.click();
});
