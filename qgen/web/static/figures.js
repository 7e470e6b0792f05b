// On a new site the figures are still being drawn, so ask again for any that was refused.
for (const image of document.querySelectorAll(".cards img")) {
  let tries = 0;
  const again = () => {
    if (tries < 20) setTimeout(() => (image.src = `${image.src.split("?")[0]}?${++tries}`), 1500);
  };
  image.addEventListener("error", again);
  if (image.complete && !image.naturalWidth && image.currentSrc) again();
}
