// `window.phone` holds the texts and the field to focus. ui/phone.py sets it on every run.
(() => {
  if (window.phoneInstalled) return;
  window.phoneInstalled = true;
  const SLOW_MS = 20000, FIELDS_KEPT = 40, ROWS_BEFORE_ADD = 5, LETTERS_TO_MATCH = 3;
  const NUMBER = /-(\w*hours|\w*cost|quantity|fuel|oil|purchase_price|resale_value)(-\d+)?$/;
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const state = (name) => one("[data-testid=stApp]")?.getAttribute(`data-test-${name}-state`);
  const keyOf = (box) => box.closest("[class*=st-key-field-]")?.className.match(/st-key-(\S+)/)[1];
  const boxOf = (key) => one(`.st-key-${key.replace(/[^\w-]/g, "-")} :is(input, textarea)`);
  const add = (parent, tag, values) => parent.appendChild(Object.assign(document.createElement(tag), values));

  add(document.head, "link", { rel: "manifest", href: "app.webmanifest" });
  add(document.head, "link", { rel: "apple-touch-icon", href: "icon-192.png" });

  // The tab's name in the address is no step for the Back button.
  const push = history.pushState.bind(history);
  const place = (address) => {
    const url = new URL(address, location.href);
    url.searchParams.delete("draft");
    return url.href;
  };
  history.pushState = (...step) =>
    place(step[2]) === place(location.href) ? history.replaceState(...step) : push(...step);

  // On a phone the menu covers the page that was chosen from it.
  addEventListener("click", ({ target }) => {
    if (innerWidth < 768 && target.closest?.(":is([data-testid=stSidebar], [role=dialog]) a[href]"))
      setTimeout(() => one("[data-testid=stSidebarCollapseButton] [aria-expanded=true]")?.click());
  }, true);

  // Streamlit makes a clickable chart pan, so a swipe would not move the page. A tap still clicks.
  addEventListener("touchstart", (event) => {
    if (innerWidth < 768 && event.target.closest?.(".js-plotly-plot .draglayer")) event.stopPropagation();
  }, true);

  // The server hears of a text only when its field is left, so the tab keeps each letter itself.
  const typed = () => JSON.parse(sessionStorage.getItem("typed") ?? "{}");
  const toRestore = typed();
  addEventListener("input", ({ target }) => {
    const key = target.matches("textarea, [data-testid=stTextInput] input") && keyOf(target);
    if (!key) return;
    delete toRestore[key];
    const others = Object.entries(typed()).filter(([each]) => each !== key).slice(-FIELDS_KEPT);
    sessionStorage.setItem("typed", JSON.stringify(Object.fromEntries([...others, [key, target.value]])));
  }, true);
  function restoreTyping() {
    for (const [key, text] of Object.entries(toRestore)) {
      const box = boxOf(key);
      if (!box || box.disabled) continue;
      delete toRestore[key];
      if (box.value === text) continue;
      box.focus({ preventScroll: true });
      // Past React's own setter, or it would not see a change.
      Object.getOwnPropertyDescriptor(Object.getPrototypeOf(box), "value").set.call(box, text);
      box.dispatchEvent(new Event("input", { bubbles: true }));
      setTimeout(() => box.blur(), 50);
      return;
    }
  }

  // Save shows at once that it is working, and says so when it cannot.
  const bar = add(document.body, "div", { id: "save-bar", role: "status" });
  let pressed = 0, ran = false, lost = false;
  const say = (kind) => {
    if (bar.className !== kind) Object.assign(bar, { className: kind, textContent: window.phone[kind] ?? "" });
  };
  addEventListener("click", ({ target }) => {
    if (!target.closest?.(":is([class*=st-key-submit-], [class*=st-key-status-]) button")) return;
    [pressed, ran] = [Date.now(), false];
    say("saving");
  }, true);
  function followSave() {
    const connected = state("connection") === "CONNECTED", idle = state("script") === "notRunning";
    ran ||= !idle;
    if (pressed && ((ran && idle) || !connected)) {
      pressed = 0;
      one("[class*=st-key-outcome-] [role=alert]")?.scrollIntoView({ block: "center" });
    }
    const waiting = Date.now() - pressed > SLOW_MS ? "slow" : "saving";
    say(!connected && one("[class*=st-key-submit-]") ? "offline" : pressed ? waiting : "");
    // A restarted server knows no button until it has drawn the page once.
    const reconnect = one(".st-key-reconnect button:enabled");
    if (connected && lost && reconnect) reconnect.click();
    lost = !connected || (lost && !reconnect);
  }

  let focused = null;
  function moveCursor() {
    const [key, request] = window.phone.focus ?? [];
    const box = key && request !== focused && boxOf(key);
    if (!box) return;
    focused = request;
    for (const row of all("[class*=st-key-usual-]")) row.scrollLeft = 0;
    const busy = document.activeElement.matches("textarea, input:not([role=combobox]), [aria-expanded=true]");
    if (!busy && !box.value) box.focus();
  }

  // Streamlit lists "Add: …" first, in English, and Enter takes it. That breeds second spellings.
  const NEW = "[role=option][data-key=__creatable__]";
  const known = () => all(`[role=option]:not(${NEW})`);
  let arrowed = false;
  function listKnownFirst() {
    const adding = one(NEW), passed = adding ? known().slice(0, ROWS_BEFORE_ADD) : [];
    for (const row of all("[role=option]")) {
      const rows = row === adding ? passed.length : -passed.includes(row);
      const place = row.parentElement.role === "listbox" ? row : row.parentElement; // in a long list
      place.style.translate = rows ? `0 ${100 * rows}%` : "";
    }
    const label = adding?.firstChild.firstChild, empty = one("[role=listbox][data-empty] span")?.firstChild;
    if (label && window.phone.add !== "Add:") label.data = label.data.replace(/^Add:/, window.phone.add);
    if (empty?.data === "No results") empty.data = window.phone.nothing;
  }
  addEventListener("keydown", (event) => {
    const first = event.key === "Enter" && !arrowed && one(NEW) && known()[0];
    if (event.key === "Tab" && !arrowed) takeTyped();
    arrowed = event.key.startsWith("Arrow");
    if (!first) return;
    event.stopPropagation();
    event.preventDefault();
    first.click();
  }, true);

  // Streamlit drops what was typed into a list's box when it is left without a choice.
  let searching = null, searched = "";
  function takeTyped() {
    const open = searching?.ariaExpanded === "true" && searching.value === searched;
    const text = searched.trim().toLowerCase(), rows = known(), adding = one(NEW);
    searching = null;
    if (!open || !text) return;
    const label = (row) => row.textContent.toLowerCase();
    const same = rows.find((row) => label(row) === text || label(row).startsWith(`${text} · `));
    const only = rows.length === 1 && (!adding || text.length >= LETTERS_TO_MATCH) && rows[0];
    (same || only || adding)?.click();
  }
  const inList = (target) => target?.closest?.("[role=listbox], div:has(> [role=listbox])");
  addEventListener("input", ({ target }) => {
    searching = target.role === "combobox" && keyOf(target) ? target : null;
    searched = target.value ?? "";
  }, true);
  for (const leaving of ["pointerdown", "wheel"]) // scrolling closes the list too
    addEventListener(leaving, ({ target }) => {
      if (searching && !inList(target) && keyOf(target) !== keyOf(searching)) takeTyped();
    }, true);
  addEventListener("focusout", ({ target, relatedTarget }) => {
    if (target === searching && !inList(relatedTarget)) takeTyped();
  }, true);

  let spoken = null;
  function follow() {
    if (!window.phone) return;
    if (spoken !== window.phone.language) {
      document.documentElement.lang = spoken = window.phone.language;
      document.cookie = `${window.phone.cookie}=${spoken}; max-age=31536000; samesite=lax`;
    }
    for (const box of all("[class*=st-key-field-] input:not([inputmode])"))
      if (NUMBER.test(keyOf(box))) box.inputMode = "decimal";
    followSave();
    listKnownFirst();
    moveCursor();
  }
  const watched = ["data-test-script-state", "data-test-connection-state", "data-key"];
  new MutationObserver(follow).observe(document.body, { subtree: true, childList: true, attributeFilter: watched });
  setInterval(() => {
    follow();
    if (state("script") === "notRunning") restoreTyping();
  }, 200);
})();
