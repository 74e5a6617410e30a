// An explorer's state: the way back to its start, and a link that carries it, as ?name=key:value,...

/** Applies any state that the address holds, and returns the bar with the two buttons. */
function keepState(name, { controls, values, set, reset, allowed }, holder) {
  const linked = (new URLSearchParams(location.search).get(name) ?? "").split(",")
    .map((pair) => pair.split(/:(.*)/))
    .filter(([key]) => Object.hasOwn(controls, key))
    .map(([key, text]) => [key, allowed(key, text)])
    .filter(([, value]) => value !== null);
  if (linked.length) set(Object.fromEntries(linked));

  async function copyLink({ target }) {
    const short = (value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value);
    const state = Object.entries(values()).map(([key, value]) => `${key}:${short(value)}`);
    const address = new URL(location.href);
    address.searchParams.set(name, state.join());
    address.search = address.search.replaceAll("%3A", ":").replaceAll("%2C", ",");
    address.hash = holder.closest("figure")?.id ?? "";
    history.replaceState(null, "", address);
    const copied = await navigator.clipboard?.writeText(address.href).then(() => true, () => false);
    target.textContent = copied ? "Link copied" : "The link is in the address bar";
    setTimeout(() => (target.textContent = "Copy link"), 2500);
  }

  const bar = Object.assign(document.createElement("div"), { className: "explorer-bar" });
  bar.style.cssText = "display:flex;gap:6px;justify-content:flex-end";
  function button(textContent, onclick) {
    const made = Object.assign(document.createElement("button"), { textContent, onclick });
    made.style.cssText = "background:none;border:0;color:#0072b2;cursor:pointer;" +
      "font:13px Helvetica,Arial,sans-serif;padding:5px 8px";
    bar.append(made);
  }
  button("Reset", reset);
  const ownPage = window === window.top && !document.getElementById("jupyter-config-data");
  if (ownPage) button("Copy link", copyLink);
  return bar;
}
