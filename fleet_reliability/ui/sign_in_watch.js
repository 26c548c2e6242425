// Takes a tab to the sign-in page once its sign-in has ended, and keeps one in use from ending.
(() => {
  if (window.checkSignIn) return;
  let used = true;
  window.checkSignIn = async () => {
    const method = used ? "POST" : "GET";
    used = false;
    const answer = await fetch("signed-in", { method }).catch(() => null);
    if (answer?.status === 401) location.reload();
  };
  for (const event of ["pointerdown", "keydown"]) addEventListener(event, () => (used = true), true);
  addEventListener("focus", checkSignIn);
  document.addEventListener("visibilitychange", checkSignIn);
  setInterval(checkSignIn, 10000);
})();
