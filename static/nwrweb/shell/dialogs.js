// Opens any dialog that the server puts in #dialog, such as a confirmation, and closes it once answered.
document.addEventListener("htmx:afterSwap", () => {
  const fresh = document.querySelector("#dialog dialog:not([open])");
  fresh?.addEventListener("close", () => fresh.remove());
  fresh?.showModal();
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.xhr.status === 204) detail.elt.closest("#dialog dialog")?.close();
});

document.addEventListener("click", (event) => {
  event.target.closest("[data-close]")?.closest("dialog").close();
  const opener = event.target.closest("[data-opens]");
  if (opener) document.getElementById(opener.dataset.opens).showModal();
});
