// What Compose and the paste page add to the shell. Their forms are patched in place, so nothing typed is lost.
import "./recorder.js";
import "./size_limit.js";

// Brings the server's answer into view: its question, its first complaint or its preview.
document.addEventListener("live:patched", ({ target }) => {
  if (!target.matches("form")) return;
  const question = target.querySelector("dialog:not([open])");
  question?.addEventListener("close", () => question.remove());
  question?.showModal();
  const complaint = target.querySelector(".errorlist") ?? target.querySelector("#errors");
  const preview = target.querySelector("[data-answer]");
  target.querySelector("[aria-invalid=true]")?.focus({ preventScroll: true });
  complaint?.scrollIntoView({ block: "center" });
  preview?.focus();
});

// The second half of a double click must not answer a question that the first half has just raised.
document.addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !event.target.closest("[name=confirmed]")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.target.closest("dialog")) return;
  event.preventDefault();
  event.target.form?.querySelector("[name=send]")?.click();
});
