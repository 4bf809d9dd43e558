// Brings part of a page up to date by changing only what differs, so that focus, selection, scrolling,
// ticks and typing all stay. An element with an id is only ever matched with the same id.

const key = (node) => node.getAttribute?.("id") ?? null;
// Whether a disclosure or a dialog is open is the user's choice, which a refresh leaves alone.
const OPENED = "open";

function patchAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (name !== OPENED && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (name !== OPENED && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

export function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else if (!old.matches("[data-keep], audio") && !old.isEqualNode(fresh)) {
    patchAttributes(old, fresh);
    patchChildren(old, fresh);
  }
}

export function patchChildren(parent, freshParent) {
  const focused = document.activeElement;
  const unmatched = new Set(parent.childNodes);
  const pairs = [...freshParent.childNodes].map((fresh) => {
    for (const old of unmatched) {
      if (old.nodeName === fresh.nodeName && key(old) === key(fresh) && unmatched.delete(old)) return [old, fresh];
    }
    return [null, fresh];
  });
  for (const old of unmatched) old.remove();
  // Text gives way to elements, since moving an element would lose its focus and scrolling.
  let place = parent.firstChild;
  for (const [old, fresh] of pairs) {
    if (old?.nodeType === Node.ELEMENT_NODE) {
      while (place && place.nodeType !== Node.ELEMENT_NODE) {
        const text = place;
        place = place.nextSibling;
        text.remove();
      }
    }
    if (old && old === place) place = place.nextSibling;
    else parent.insertBefore(old ?? fresh, place);
    if (old) patch(old, fresh);
  }
  if (focused !== document.activeElement && parent.contains(focused)) focused.focus({ preventScroll: true });
}
