// Counts down by the server's clock, which each save corrects. Only the server decides what is late.
(() => {
  const clock = document.getElementById("clock");
  const closing = clock.dataset.until === "closes";
  let end = Date.now() + 1000 * clock.dataset.seconds;
  // Spread over a few seconds, so that a whole class does not ask at one instant.
  const spread = 1 + 3 * Math.random();

  const form = document.getElementById("answers");
  form?.addEventListener("saved", ({ detail }) => {
    end = Date.now() + 1000 * detail.seconds;
  });

  function written(seconds) {
    const minutes = Math.floor(seconds / 60), hours = Math.floor(minutes / 60);
    if (hours >= 48) return `${Math.floor(hours / 24)} days`;
    if (hours) return `${hours} h ${minutes % 60} min`;
    return minutes >= 5 ? `${minutes} min` : `${minutes} min ${Math.floor(seconds % 60)} s`;
  }

  const isReachable = () => fetch("/health").then(({ ok }) => ok, () => false);

  async function tick() {
    const left = (end - Date.now()) / 1000;
    const words = written(Math.max(left, 0));
    clock.textContent = closing ? `${words} left` : `It opens in ${words}.`;
    clock.classList.toggle("soon", closing && left < 300);
    if (left >= -spread || !(await isReachable())) return setTimeout(tick, 1000);
    if (form) form.inert = true;
    location.reload();
  }
  tick();
})();
