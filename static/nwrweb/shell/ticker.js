// A worker, because browsers slow a hidden tab's own timers to one a minute, and its alarms must be prompt.
setInterval(() => postMessage("tick"), 1000);
