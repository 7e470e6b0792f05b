// Saves each box as it is typed in, and shows how it was read. A change stays in this tab's storage
// until the server has acknowledged it, so that a reload or a lost connection loses nothing.
(() => {
  const form = document.getElementById("answers");
  const status = document.getElementById("saving");
  const store = `unsaved ${location.pathname}`;
  const page = Math.random().toString(36).slice(2, 12);
  let unsaved = {}, turn = 0, timer = null, sending = false, delay = 1000;

  function say(words, trouble = false) {
    if (status.textContent !== words) status.textContent = words;
    status.classList.toggle("trouble", trouble);
  }

  function keep() {
    try {
      sessionStorage.setItem(store, JSON.stringify(unsaved));
    } catch {} // storage can be blocked, and saving works without it
  }

  function body(values) {
    const token = form.elements.csrfmiddlewaretoken;
    const sent = new URLSearchParams({ ...values, save: `${page}-${++turn}` });
    if (token) sent.set(token.name, token.value);
    return sent;
  }

  function schedule(wait) {
    timer ??= setTimeout(send, wait);
  }

  function acknowledged(sent) {
    for (const [name, value] of Object.entries(sent)) if (unsaved[name] === value) delete unsaved[name];
    keep();
  }

  function show(reply, sent) {
    for (const [name, { readable, html }] of Object.entries(reply.read)) {
      const echo = document.getElementById(`echo-${name}`);
      if (!echo || name in unsaved) continue;
      echo.innerHTML = html; // escaped by the server
      echo.classList.toggle("doubt", !readable);
    }
    form.dispatchEvent(new CustomEvent("saved", { detail: { ...reply, sent } }));
  }

  async function send() {
    timer = null;
    const sent = { ...unsaved };
    if (sending || !Object.keys(sent).length) return;
    sending = true;
    let wait = 300;
    try {
      const response = await fetch(form.dataset.save, {
        method: "POST",
        body: body(sent),
        headers: { Accept: "application/json" },
        signal: AbortSignal.timeout(10000),
      });
      const reply = await response.json();
      if (response.ok) {
        acknowledged(sent);
        show(reply, sent);
        delay = 1000;
        if (!Object.keys(unsaved).length) say("Saved");
      } else if (response.status === 429 || response.status >= 500) {
        throw new Error(reply.error);
      } else {
        say(reply.error, true);
        return; // trying again would change nothing
      }
    } catch {
      say("Not saved yet. Trying again…", true);
      wait = delay;
      delay = Math.min(delay * 2, 5000);
    } finally {
      sending = false;
    }
    schedule(wait);
  }

  form.addEventListener("input", ({ target }) => {
    unsaved[target.name] = target.value;
    keep();
    if (!status.classList.contains("trouble")) say("Saving…");
    schedule(300);
  });

  // Send only what has changed here, so that a tab left open elsewhere undoes no newer answer.
  form.addEventListener("formdata", ({ formData }) => {
    for (const box of form.querySelectorAll("input:not([type=hidden]), select")) {
      if (!(box.name in unsaved)) formData.delete(box.name);
    }
    formData.set("save", `${page}-${++turn}`);
  });
  

  addEventListener("pagehide", () => {
    if (Object.keys(unsaved).length) navigator.sendBeacon(form.dataset.save, body(unsaved));
  });

  try {
    unsaved = JSON.parse(sessionStorage.getItem(store)) ?? {};
  } catch {}
  for (const [name, value] of Object.entries(unsaved)) {
    const box = form.elements[name];
    if (box) box.value = value;
  }
  schedule(0);
})();
