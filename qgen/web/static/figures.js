// On a new site the figures are still being drawn, so ask again for any that was refused.
for (const image of document.querySelectorAll(".cards img")) {
  let tries = 0;
  const again = () => {
    image.style.visibility = "hidden";
    if (tries < 60) setTimeout(() => (image.src = `${image.src.split("?")[0]}?${++tries}`), 500 + 2000 * Math.random());
  };
  image.addEventListener("load", () => (image.style.visibility = ""));
  image.addEventListener("error", again);
  if (image.complete && !image.naturalWidth && image.currentSrc) again();
}
