// The projector's keys. They press the buttons that page.py makes.
const WORD_GAP = 600; // The most milliseconds between two keys of one word or number.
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
  if (key === "Escape") return () => cancel(target);
  if (target.matches("input")) return null;
  if (key.startsWith("Arrow")) return target.matches(".noUi-handle, select") ? null : () => arrow(event);
  if (key === "0") return () => press(".explorer-presets button:last-child");
  if (/^[1-9]$/.test(key)) return () => press(`.explorer-presets button:nth-child(${key}):not(:last-child)`);
  if (/^f$/i.test(key)) {
    return () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  }
  return /^[crspnm]$/i.test(key) ? () => press(`.key-${key.toLowerCase()}`) : null;
}

// At a control, or just after one, a key may begin a name or a number, as the S of "Spain" does. So it waits for the
// next key. If the two are typing, they go to the control's box, and nowhere if it has none.
let justUsed = null;
let waiting = null;
let beforeTyping = null;

function leave(control) {
  if (control.matches("input")) control.blur();
  justUsed = control;
}

function cancel(control) {
  if (beforeTyping !== null && control.matches("input")) {
    control.value = beforeTyping;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  }
  control.blur();
  justUsed = null;
}

function takenAsTyping(event) {
  const first = waiting;
  const row = (event.target.matches("input") ? null : event.target.closest(".explorer-control")) ??
    justUsed?.closest(".explorer-control");
  clearTimeout(first?.timer);
  waiting = null;
  const finish = (...acts) => {
    justUsed = waiting = null;
    acts.forEach((act) => act?.());
  };
  if (!row || !/^[\p{L}\d.,-]$/u.test(event.key)) {
    finish(first?.act);
    return false;
  }
  const [box, act, typed] = [row.querySelector("input:enabled"), action(event), (first?.typed ?? "") + event.key];
  const named = [...(box?.list?.options ?? [])].some(({ value }) => value.toLowerCase().startsWith(typed.toLowerCase()));
  if (first?.act && act && !named && !/^\d+$/.test(typed)) {
    finish(first.act, act);
  } else if (first && box) {
    finish();
    box.focus();
    beforeTyping = box.value;
    document.execCommand("insertText", false, typed);
  } else {
    const later = first ? null : act;
    waiting = { typed, act: later, timer: setTimeout(() => (later ? finish(later) : (waiting = null)), WORD_GAP) };
  }
  return true;
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.key || event.key === "Shift") return;
  if (document.querySelector(".projector-stopped[open]")) return;
  if (event.key === "Enter" && event.target.matches("input")) {
    event.preventDefault();
    return leave(event.target);
  }
  const act = takenAsTyping(event) ? () => {} : action(event);
  if (!act) return;
  event.preventDefault();
  event.stopPropagation();
  act();
}, true);
addEventListener("beforeinput", ({ target }) => (beforeTyping ??= target.value));
addEventListener("change", ({ target }) => target.matches(".explorer :is(input, select):focus") && leave(target));
addEventListener("pointerdown", () => (justUsed = null));
addEventListener("focusin", ({ target }) => {
  [beforeTyping, justUsed] = [null, null];
  if (target.matches(".explorer input")) target.select();
});
