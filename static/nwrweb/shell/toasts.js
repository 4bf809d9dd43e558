const SHOWN_MS = 9000;
const MOST_SHOWN = 4;

export function toast(text, level = "bad") {
  const notice = Object.assign(document.createElement("p"), { className: `notice ${level}`, textContent: text });
  const toasts = document.querySelector(".toasts");
  toasts.append(notice);
  if (toasts.children.length > MOST_SHOWN) toasts.firstChild.remove();
  notice.addEventListener("click", () => notice.remove());
  setTimeout(() => notice.remove(), SHOWN_MS);
}

// The server sends this event with a list of [level, words].
document.addEventListener("notices", ({ detail }) => {
  for (const [level, words] of detail.notices) toast(words, level);
});
