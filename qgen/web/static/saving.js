// Saves each box as it is typed in, and shows how it was read. A change stays in the browser's storage
// until the server has acknowledged it, so that a closed tab or a lost connection loses nothing.
(() => {
  const form = document.getElementById("answers");
  const status = document.getElementById("saving");
  const boxes = () => [...form.querySelectorAll("input:not([type=hidden]), select")];
  const page = Math.random().toString(36).slice(2, 12);
  const unsaved = new Map();
  let turn = 0, timer = null, sending = false, delay = 1000;

  function say(words, trouble = false) {
    if (status.textContent !== words) status.textContent = words;
    status.classList.toggle("trouble", trouble);
  }

  function storage(action, name, ...value) {
    try {
      return localStorage[action](`unsaved ${location.pathname} ${name}`, ...value);
    } catch {
      return null; // it can be blocked, and saving works without it
    }
  }

  // Each change says when it was made, so that one that is held up undoes no later one.
  function stamped(changes, into) {
    for (const [name, change] of changes) {
      into.set(name, change.value);
      into.set(`when ${name}`, `${change.page}-${change.turn}-${Math.max(Date.now() - change.time, 0)}`);
    }
    const token = form.elements.csrfmiddlewaretoken;
    if (token) into.set(token.name, token.value);
    return into;
  }

  // Returns the response, or else the reason why trying again would change nothing.
  async function posted(address, changes) {
    const response = await fetch(address, {
      method: "POST",
      body: stamped(changes, new URLSearchParams()),
      headers: { Accept: "application/json" },
      signal: AbortSignal.timeout(10000),
    });
    if (response.status === 429 || response.status >= 500) throw new Error(response.statusText);
    if (!response.ok) return { refusal: (await response.json()).error };
    for (const [name, change] of changes) {
      if (unsaved.get(name) === change) unsaved.delete(name);
      if (storage("getItem", name) === JSON.stringify(change)) storage("removeItem", name);
    }
    return { response };
  }

  function schedule(wait) {
    timer ??= setTimeout(send, wait);
  }

  function show(reply) {
    const current = Object.entries(reply.boxes).filter(([name]) => !unsaved.has(name));
    for (const [name, { value, readable, html }] of current) {
      const box = form.elements[name], echo = document.getElementById(`echo-${name}`);
      if (box.value !== value) box.value = value;
      if (!echo || echo.dataset.shown === html) continue;
      echo.innerHTML = echo.dataset.shown = html; // escaped by the server
      echo.classList.toggle("doubt", !readable);
    }
    form.dispatchEvent(new CustomEvent("saved", { detail: { ...reply, boxes: current } }));
  }

  async function send() {
    timer = null;
    if (sending) return;
    sending = true;
    const changes = [...unsaved];
    let wait = 300;
    try {
      const { response, refusal } = await posted(form.dataset.save, changes);
      if (refusal) return changes.length && say(refusal, true);
      show(await response.json());
      delay = 1000;
      if (changes.length && !unsaved.size) say("Saved");
    } catch {
      if (unsaved.size) say("Not saved yet. Trying again…", true);
      wait = delay;
      delay = Math.min(delay * 2, 5000);
    } finally {
      sending = false;
    }
    if (unsaved.size) schedule(wait);
  }

  for (const { name } of boxes()) {
    const change = JSON.parse(storage("getItem", name));
    if (change) unsaved.set(name, change);
  }
  const late = document.getElementById("unsent");
  if (late) {
    const lost = [...unsaved].filter(([name, { value }]) => form.elements[name].value !== value);
    late.hidden = !lost.length;
    late.lastElementChild.textContent = lost.map(([name, { value }]) => `${name}: ${value}`).join("; ");
    return;
  }
  for (const [name, { value }] of unsaved) form.elements[name].value = value;
  if (unsaved.size) schedule(0);

  form.addEventListener("input", ({ target: { name, value } }) => {
    unsaved.set(name, { value, page, turn: ++turn, time: Date.now() });
    storage("setItem", name, JSON.stringify(unsaved.get(name)));
    if (!status.classList.contains("trouble")) say("Saving…");
    schedule(300);
  });

  // Send only what has changed here, so that a tab left open elsewhere undoes no newer answer.
  form.addEventListener("formdata", ({ formData }) => {
    for (const { name } of boxes()) formData.delete(name);
    stamped(unsaved, formData);
  });

  form.addEventListener("submit", async (event) => {
    if (!form.dataset.submit) return;
    event.preventDefault();
    try {
      const { response, refusal } = await posted(form.dataset.submit, [...unsaved]);
      if (refusal) say(refusal, true);
      else location.assign(response.url);
    } catch {
      say("Not submitted. Check your connection, and press Submit again.", true);
    }
  });

  // An exam's page catches up with any other device, and with an extension.
  addEventListener("focus", () => form.dataset.submit && schedule(0));
  addEventListener("beforeunload", (event) => {
    if (unsaved.size && status.classList.contains("trouble") && !form.inert) event.preventDefault();
  });
  addEventListener("pagehide", () => {
    if (unsaved.size) navigator.sendBeacon(form.dataset.save, stamped(unsaved, new URLSearchParams()));
  });
})();
