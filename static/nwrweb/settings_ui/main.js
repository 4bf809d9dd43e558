import "./coverage.js";
import "./members.js";
import "./options.js";

// On a narrow screen the tabs scroll, and the present one may be out of sight.
const tab = document.querySelector(".settings-tabs [aria-current]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.clientWidth) / 2;

// A long form may have its first error far below.
document.querySelector("main form .errorlist")?.scrollIntoView({ block: "center" });
