
/** The controls: they pick a frame of the film, and everything on the page follows from that number. */
(() => {
  const $ = (id) => document.getElementById(id);
  const film = JSON.parse($("film").textContent);
  const picture = createPicture($("picture"), film);
  const last = film.frames.length - 1;
  const repeats = film.loopStart >= 0 && film.loopStart < last;
  const SPEEDS = [0.5, 1, 2, 4, 8];
  const STEP_MILLIS = 1800;

  let shown = 0;
  let speed = 1;
  let timer = null;

  function add(parent, tag, text = "") {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    return element;
  }

  function nodesAt(index) {
    const nodes = [];
    film.frames.slice(0, index + 1).forEach((frame) => Object.assign(nodes, frame.changed));
    const flying = film.messages.filter(({ sent, ended }) => sent <= index && index < ended);
    return nodes.map((node, n) => ({ ...node, inbox: flying.filter(({ to }) => to === n) }));
  }

  function cells(node, n) {
    if (!film.pointers) return [film.names[n], node.detail];
    const flags = [node.asked && "asked", node.using && "using"].filter(Boolean).join(", ");
    return [film.names[n], film.names[node.holder] ?? "?", node.queue.map((m) => film.names[m]).join(", "), flags];
  }

  /** Scrolls a list, and never the page around it. */
  function reveal(box, item) {
    box.scrollTop = item.offsetTop - box.clientHeight / 2 + item.offsetHeight / 2;
  }

  function showTable(nodes, actor) {
    const body = document.querySelector("#state tbody");
    body.replaceChildren();
    nodes.forEach((node, n) => {
      const row = add(body, "tr");
      cells(node, n).forEach((text) => add(row, "td", text));
      row.classList.toggle("actor", n === actor);
    });
    if (actor >= 0) reveal($("state"), body.children[actor]);
  }

  function showCaption(frame) {
    const violated = film.violations.filter((violation) => violation.step <= shown);
    $("sentence").textContent = frame.sentence;
    $("note").textContent = frame.note;
    $("findings").textContent = shown === last ? film.findings.join(" ") : "";
    $("findings").classList.toggle("bad", violated.length > 0);
    $("violation-mark").hidden = violated.length === 0;
    $("violation-mark").textContent = `Violated: ${violated.map((violation) => violation.property).join(", ")}`;
    $("loop-mark").hidden = film.loopStart < 0 || shown < film.loopStart;
    const entries = film.frames.slice(0, shown + 1).filter((earlier) => earlier.entered);
    const latest = entries.slice(-6).map((entry) => film.names[entry.actor]);
    const list = (entries.length > latest.length ? "…, " : "") + (latest.join(", ") || "none");
    $("tally").textContent = `Messages: ${film.messages.filter(({ sent }) => sent <= shown).length} · Entries: ${list}`;
  }

  function showPosition() {
    $("scrub").value = shown;
    $("position").textContent = `${shown} / ${last}`;
    $("first").disabled = $("back").disabled = shown === 0;
    $("last").disabled = $("next").disabled = shown === last;
    $("steps").querySelector("[aria-current]")?.removeAttribute("aria-current");
    const item = $("steps").children[shown];
    item.firstChild.setAttribute("aria-current", "step");
    reveal($("steps"), item);
  }

  function show(index, moving = false) {
    shown = Math.max(0, Math.min(last, index));
    const frame = film.frames[shown];
    const nodes = nodesAt(shown);
    const still = !moving || matchMedia("(prefers-reduced-motion: reduce)").matches;
    picture.draw(nodes, frame, still ? null : { nodes: nodesAt(shown - 1), duration: 420 / Math.max(1, speed) });
    showTable(nodes, frame.actor);
    showCaption(frame);
    showPosition();
  }

  /** The address names the step, for a reload or a link from slides. Browsers ration this, so not while moving. */
  function remember() {
    location.replace(`#${shown}`);
  }

  function pause() {
    clearTimeout(timer);
    timer = null;
    $("play").textContent = "Play";
  }

  function seek(index) {
    pause();
    show(index, index === shown + 1 && index <= last);
  }

  function go(index) {
    seek(index);
    remember();
  }

  function advance() {
    if (shown < last) show(shown + 1, true);
    else show(repeats ? film.loopStart + 1 : 0, repeats);
    if (shown === last && !repeats) go(last);
    else timer = setTimeout(advance, STEP_MILLIS / speed);
  }

  function playOrPause() {
    if (timer !== null) return go(shown);
    $("play").textContent = "Pause";
    advance();
  }

  function setSpeed(index) {
    speed = SPEEDS[index] ?? speed;
    $("speed").textContent = `${speed}×`;
  }

  function followAddress() {
    const index = Number.parseInt(location.hash.slice(1), 10) || 0;
    if (index !== shown) seek(index);
  }

  const commands = {
    first: () => go(0),
    back: () => go(shown - 1),
    play: playOrPause,
    next: () => go(shown + 1),
    last: () => go(last),
    speed: () => setSpeed((SPEEDS.indexOf(speed) + 1) % SPEEDS.length),
    panel: () => $("panel").setAttribute("aria-pressed", !document.body.classList.toggle("wide")),
    theme: () => document.documentElement.classList.toggle("dark"),
    full: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.()),
  };
  const faster = () => setSpeed(SPEEDS.indexOf(speed) + 1);
  const keys = {
    home: commands.first,
    arrowleft: commands.back,
    arrowup: commands.back,
    pageup: commands.back,
    " ": commands.play,
    arrowright: commands.next,
    arrowdown: commands.next,
    pagedown: commands.next,
    end: commands.last,
    l: () => film.loopStart >= 0 && go(film.loopStart),
    "+": faster,
    "=": faster,
    "-": () => setSpeed(SPEEDS.indexOf(speed) - 1),
    p: commands.panel,
    t: commands.theme,
    f: commands.full,
  };

  function onClick(button, command) {
    button.addEventListener("click", (event) => {
      // After a mouse click, Space must still mean play.
      if (event.detail > 0) button.blur();
      command();
    });
  }

  function onKey(event) {
    const command = keys[event.key.toLowerCase()];
    const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
    const scrollsTable = event.target === $("state") && /^Arrow(Up|Down)$/.test(event.key);
    if (!command || pressesButton || scrollsTable || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    command();
  }

  function listSteps() {
    film.frames.forEach((frame, index) => {
      const item = add($("steps"), "li");
      const button = add(item, "button");
      add(button, "span", index);
      button.append(frame.step);
      button.title = frame.sentence;
      button.tabIndex = -1;
      onClick(button, () => go(index));
      item.classList.toggle("loop", repeats && index > film.loopStart);
      item.classList.toggle("bad", film.violations.some((violation) => violation.step === index));
    });
  }

  function markLoop() {
    $("loop-mark").textContent = repeats ? `Loop: steps ${film.loopStart + 1} to ${last} repeat for ever` : "Stands still for ever";
    $("loop-band").hidden = !repeats;
    $("loop-band").style.width = `${(100 * (last - film.loopStart)) / Math.max(last, 1)}%`;
  }

  document.title = `${film.title} · raymond replay`;
  $("title").textContent = film.title;
  $("summary").textContent = film.summary;
  $("scrub").max = last;
  document.documentElement.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
  document.querySelectorAll("#legend .tree").forEach((item) => (item.hidden = !film.pointers));
  document.querySelectorAll("#legend .faults").forEach((item) => (item.hidden = !film.faults));
  const headings = add(document.querySelector("#state thead"), "tr");
  (film.pointers ? ["node", "holder", "queue", "flags"] : ["node", "state"]).forEach((text) => add(headings, "th", text));
  listSteps();
  markLoop();
  setSpeed(SPEEDS.indexOf(speed));

  Object.entries(commands).forEach(([id, command]) => onClick($(id), command));
  $("scrub").addEventListener("input", () => seek(Number($("scrub").value)));
  $("scrub").addEventListener("change", remember);
  addEventListener("keydown", onKey);
  addEventListener("hashchange", () => timer === null && followAddress());

  const refit = () => {
    picture.fit();
    show(shown);
  };
  refit();
  followAddress();
  new ResizeObserver(refit).observe($("stage"));
})();
