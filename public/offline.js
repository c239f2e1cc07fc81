// Keeps the site for use with no network, and offers a new version once all of it has been fetched.

/** @param {ServiceWorker} worker */
function offer(worker) {
  const bar = document.getElementById("update");
  if (!bar) return;
  bar.hidden = false;
  const [now, later] = bar.querySelectorAll("button");
  later.onclick = () => (bar.hidden = true);
  now.onclick = () => {
    // Another tab may have taken the update already. Only the tab that asks is ever reloaded.
    if (worker.state !== "installed") return location.reload();
    worker.onstatechange = () => worker.state === "activated" && location.reload();
    worker.postMessage("take over");
  };
}

export async function keepOffline() {
  const workers = navigator.serviceWorker;
  const registration = await workers.register("sw.js");
  const watch = (/** @type {ServiceWorker | null} */ worker) => {
    const check = () => worker?.state === "installed" && registration.active && offer(worker);
    worker?.addEventListener("statechange", check);
    check();
  };
  watch(registration.waiting ?? registration.installing);
  registration.onupdatefound = () => watch(registration.installing);
  workers.controller?.postMessage(import.meta.url);
  // With no network there is nothing to find, which is no fault.
  await registration.update().catch(() => {});
}
