// The projector's keys. They press the buttons that page.py makes.
const WORD_GAP = 700; // The most milliseconds between two letters of one word.
const shown = (selector) => [...document.querySelectorAll(selector)].filter((node) => node.offsetParent);
const press = (selector) => shown(selector)[0]?.click();

// In the menu, the arrows choose an entry. Beside a picture, they start on the first slider that works.
function arrow(event) {
  const entries = shown(".projector-entry");
  if (entries.length) {
    const step = ["ArrowDown", "ArrowRight"].includes(event.key) ? 1 : -1;
    const from = entries.indexOf(document.activeElement);
    entries.at(from < 0 ? Math.min(step, 0) : (from + step) % entries.length).focus();
  } else {
    const slider = shown(".noUi-target:not([disabled]) .noUi-handle")[0];
    slider?.focus();
    slider?.dispatchEvent(new KeyboardEvent("keydown", { key: event.key, bubbles: true }));
  }
}

function action(event) {
  const { key, target } = event;
  // A presenter's remote control sends these two.
  if (key === "PageDown") return () => press(".key-n");
  if (key === "PageUp") return () => press(".key-p");
  if (key === "Escape") return () => target.blur();
  if (target.matches("input")) return null;
  if (key.startsWith("Arrow")) return target.matches(".noUi-handle, select") ? null : () => arrow(event);
  if (key === "0") return () => press(".explorer-presets button:last-child");
  if (/^[1-9]$/.test(key)) return () => press(`.explorer-presets button:nth-child(${key}):not(:last-child)`);
  if (/^f$/i.test(key)) {
    return () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  }
  return /^[crspnm]$/i.test(key) ? () => press(`.key-${key.toLowerCase()}`) : null;
}

// Once something is chosen, the keys are the projector's again. But the next letter may begin another name, as the S
// of "Spain" does. So it waits, and if a second letter follows, both go to the control that was just used.
let justUsed = null;
let waiting = null;

function leave(control) {
  if (control.matches("input")) control.blur();
  justUsed = control;
}

function takenAsWord(event) {
  const [control, first] = [justUsed, waiting];
  clearTimeout(first?.timer);
  justUsed = waiting = null;
  if (!control) return false;
  if (!/^\p{L}$/u.test(event.key)) {
    first?.act?.();
    return false;
  }
  if (first && control.matches("input")) {
    control.focus();
    control.select();
    document.execCommand("insertText", false, first.key + event.key);
    return true;
  }
  const act = first ? null : action(event);
  const timer = setTimeout(() => {
    if (act) justUsed = waiting = null;
    if (first) waiting = null;
    act?.();
  }, WORD_GAP);
  [justUsed, waiting] = [control, { key: event.key, act, timer }];
  return true;
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.key || event.key === "Shift") return;
  if (document.querySelector(".projector-stopped[open]")) return;
  if (event.key === "Enter" && event.target.matches("input")) {
    event.preventDefault();
    return leave(event.target);
  }
  const act = takenAsWord(event) ? () => {} : action(event);
  if (!act) return;
  event.preventDefault();
  event.stopPropagation();
  act();
}, true);
addEventListener("change", ({ target }) => target.matches(".explorer :is(input, select):focus") && leave(target));
addEventListener("pointerdown", () => (justUsed = null));
addEventListener("focusin", ({ target }) => target.matches(".explorer input") && target.select());
