// The grid, the search, the sliders, the findings, the line of text and the page's address.

/** The grid grows by this many cells as it is scrolled, since a font may have 65,535 glyphs. */
const BATCH = 400;
const byName = new Map(glyphs.map(entry => /** @type {[string, Glyph]} */ ([entry.name, entry])).reverse());
const byCharacter = new Map(glyphs.flatMap(entry => [...entry.text].map(character => /** @type {[string, Glyph]} */ ([character, entry]))).reverse());
let matches = glyphs;
/** What waits until the sliders rest. @type {number | undefined} */
let settling;

/** @param {string} tag @param {object} properties @param {(Node | string)[]} children @returns {any} */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} character */
const code = character => "U+" + (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
/** @param {Place} own */
const settings = own => axes.filter(axis => (own[axis.tag] ?? axis.default) !== axis.default).map(({ tag }) => [tag, String(own[tag])]);
/** @param {Place} own */
const describePlace = own => settings(own).map(pair => pair.join("=")).join(" ");
/** @param {string} name @param {Place} own */
const address = (name, own) => "#" + new URLSearchParams([["glyph", name], ...settings(own)]);
/** @param {Glyph} entry */
const isMarked = entry => Boolean(entry.findings?.length || entry.change);
/** A glyph where the sliders stand; one that was removed, as it was. @param {Glyph} entry */
const current = entry => entry.shape ? figureAt(entry.shape, coordsOf(font, place)) : olderAt(entry, place);

/** @param {Glyph} own */
function showTitle(own) {
  const facts = [[...own.text].map(code).join(" "), `#${own.id}`, `advance ${short(figure.advance)}`, own.place].filter(Boolean);
  const link = make("a", { href: address(own.name, place), title: "The address of this glyph, at these settings" }, "link");
  element("title").replaceChildren(own.name + " ", make("small", {}, facts.join(" · ") + " · ", link));
  const { parts = [], masters = [], note } = own.shape ?? {};
  element("about").replaceChildren(
    ...(parts.length ? ["Components:", ...parts.map(name => byName.has(name) ? make("a", { href: address(name, place) }, name) : make("span", {}, name))] : []),
    ...(masters.length > 1 ? ["Masters:", ...masters.map((master, index) => make("a", { href: address(own.name, master.location), style: `color: ${masterTone(index)}` }, master.name))] : []),
    ...(font.older ? [make("span", { style: `color: ${TONES.change}` }, `Older: ${font.older.name}`)] : []),
    ...(note ? [make("strong", {}, note)] : []),
  );
}

function showLine() {
  const words = /** @type {string} */ (element("words").value);
  const wanted = [...words.matchAll(/\/([^\s/]+) ?|./gu)].map(([text, name]) => name ? byName.get(name) : byCharacter.get(text));
  let x = 0;
  element("line").replaceChildren(...wanted.map(entry => {
    const path = document.createElementNS("http://www.w3.org/2000/svg", "path"), own = entry && current(entry);
    path.setAttribute("d", pathOf(own?.contours.filter(contour => contour.isClosed) ?? []));
    path.setAttribute("transform", `translate(${x}) scale(1 -1)`);
    path.classList.toggle("chosen", entry === glyph);
    path.onclick = () => entry && choose(entry);
    x += own?.advance ?? font.em / 4;
    return path;
  }));
  element("line").setAttribute("viewBox", `${-font.em / 4} ${-font.em} ${100 * font.em} ${1.35 * font.em}`);
}

/** Sets the sliders, and all that follows them. @param {Place} next */
function setPlace(next) {
  place = Object.fromEntries(axes.map(axis => [axis.tag, Math.min(axis.max, Math.max(axis.min, Number.isFinite(next[axis.tag]) ? next[axis.tag] : axis.default))]));
  for (const input of element("axes").querySelectorAll("input")) if (input !== document.activeElement) input.value = place[input.name];
  if (element("instance")) element("instance").value = font.instances.findIndex(([, own]) => describePlace(own) === describePlace(place));
  [figure, hovered] = [figureAt(glyph?.shape, coordsOf(font, place)), null];
  if (glyph) showTitle(glyph);
  showLine();
  draw();
  // Browsers limit how often an address may change, and the grid has many cells.
  clearTimeout(settling);
  settling = setTimeout(() => {
    if (glyph) history.replaceState(null, "", address(glyph.name, place));
    [...element("grid").children].forEach((cell, index) => paint(cell, matches[index]));
  }, 150);
}

/** @param {string} severity @param {string} text @param {string | null} advice @param {Place} location @param {Point | undefined} at */
function listItem(severity, text, advice, location, at) {
  const where = describePlace(location);
  const item = make("li", { tabIndex: 0 }, text + (where ? ` [${where}]` : ""), ...(advice ? [make("small", {}, `Mend: ${advice}.`)] : []));
  item.dataset.severity = severity;
  item.onclick = () => {
    setPlace(location);
    if (at) look(at, font.em / 4, font.em / 4);
    else fit();
  };
  item.onkeydown = (/** @type {KeyboardEvent} */ event) => { if (event.key === "Enter") item.click(); };
  return item;
}

/** @param {Glyph} own */
function listFindings({ findings = [], change }) {
  const WHOLE_CONTOURS = ["direction", "open-contour", "incompatible", "start-point", "contour-order", "master-direction", "lost-weight"];
  const items = findings.map(({ rule, severity, at, message, mend, location }) =>
    listItem(severity, `${rule} at ${at.map(short).join(", ")}: ${message}`, mend, location, WHOLE_CONTOURS.includes(rule) ? undefined : at));
  if (change) {
    const text = change.kind + (change.distance ? ` by ${short(change.distance)} units` : "") + (change.advance ? `; its advance changed by ${short(change.advance)}` : "");
    items.push(listItem("change", text, null, change.location, change.distance < font.em / 10 ? change.between?.[1] : undefined));
  }
  element("findings").replaceChildren(...items);
}

/** @param {Glyph} chosen */
function choose(chosen, location = place) {
  glyph = chosen;
  listFindings(chosen);
  [...element("grid").children].forEach((cell, index) => cell.classList.toggle("chosen", matches[index] === glyph));
  setPlace(location);
  fit();
}

/** Where a glyph is at its worst, if only such glyphs are listed. @param {Glyph} entry */
const worstPlace = entry => (element("faulty").checked && (entry.change ?? entry.findings?.[0])?.location) || place;

/** @param {any} cell @param {Glyph} entry */
function paint(cell, entry) {
  if (cell.dataset.place === describePlace(place)) return;
  const { advance, contours } = current(entry), width = Math.max(advance, font.em);
  cell.dataset.place = describePlace(place);
  cell.querySelector("svg").setAttribute("viewBox", `${(advance - width) / 2} ${-font.em} ${width} ${1.3 * font.em}`);
  cell.querySelector("path").setAttribute("d", pathOf(contours));
}

function growGrid() {
  const grid = element("grid");
  for (const entry of matches.slice(grid.children.length, grid.children.length + BATCH)) {
    const cell = make("button", { innerHTML: '<svg><path transform="scale(1 -1)"/></svg>', title: entry.name, onclick: () => choose(entry, worstPlace(entry)) }, entry.name);
    paint(cell, entry);
    cell.classList.toggle("chosen", entry === glyph);
    if (isMarked(entry)) cell.dataset.severity = entry.findings?.[0]?.severity ?? "change";
    grid.append(cell);
  }
}

/** The glyphs that one word asks for: those that it names, those with it in their names or findings, and its letters. @param {string} word */
function lookUp(word) {
  const lower = word.toLowerCase(), [, digits] = /^u\+([0-9a-f]{1,6})$/.exec(lower) ?? [];
  if (digits) return parseInt(digits, 16) <= 0x10ffff ? [byCharacter.get(String.fromCodePoint(parseInt(digits, 16)))] : [];
  if (/^#\d+$/.test(word)) return glyphs.filter(entry => entry.id === +word.slice(1));
  const byRule = glyphs.filter(entry => entry.change?.kind === lower || entry.findings?.some(({ rule }) => rule === lower || rule.split("-").includes(lower)));
  const letters = byRule.length ? [] : [...word].map(character => byCharacter.get(character));
  const named = glyphs.filter(entry => entry.name.toLowerCase().includes(lower));
  return [byCharacter.get(word), byName.get(word), ...byRule, ...named.filter(entry => entry.name.startsWith(word)), ...letters, ...named];
}

function filter() {
  const words = /** @type {string} */ (element("search").value).split(/\s+/).filter(Boolean);
  const found = words.length ? [...new Set(words.flatMap(lookUp))] : glyphs;
  matches = /** @type {Glyph[]} */ (found.filter(entry => entry && (isMarked(entry) || !element("faulty").checked)));
  element("count").textContent = `${matches.length} of ${glyphs.length}`;
  element("grid").replaceChildren();
  growGrid();
}

/** Whether the page's address names a glyph, which is then shown. */
function followAddress() {
  const asked = new URLSearchParams(location.hash.slice(1)), name = asked.get("glyph") ?? [...asked.keys()][0] ?? "";
  const entry = byName.get(name) ?? byCharacter.get(name);
  if (entry) choose(entry, Object.fromEntries([...asked].map(([tag, value]) => [tag, parseFloat(value)])));
  return Boolean(entry);
}

/** The greatest change or the worst finding, or else a letter. */
function showFirst() {
  /** @param {Glyph} entry */
  const badness = entry => entry.findings?.[0]?.visibility ?? (entry.change ? 1 : 0);
  const worst = glyphs.reduce((best, entry) => badness(entry) > badness(best) ? entry : best, glyphs[0]);
  if (!worst) return;
  const letter = byCharacter.get("a") ?? glyphs.find(entry => /\p{L}/u.test(entry.text)) ?? glyphs.find(entry => entry.id && entry.shape?.kinds) ?? worst;
  const isPlaced = settings(font.location).length > 0;
  if (isMarked(worst)) choose(worst, isPlaced ? place : (worst.change ?? worst.findings?.[0])?.location);
  else choose(letter);
}

for (const name of Object.keys(shown)) {
  const box = make("input", { type: "checkbox", id: name, checked: shown[name], onchange: () => { shown[name] = box.checked; draw(); } });
  element("overlays").append(make("label", {}, box, " " + name));
}
for (const { tag, min, max } of axes) {
  const step = 10 ** Math.min(0, Math.floor(Math.log10(max - min || 1)) - 2);
  /** @param {any} event */
  const oninput = event => setPlace({ ...place, [tag]: parseFloat(event.target.value) });
  const inputs = ["range", "number"].map(type => make("input", { type, name: tag, min, max, step, oninput, ariaLabel: tag }));
  element("axes").append(make("label", {}, tag, ...inputs));
}
if (axes.length && font.instances.length) {
  const options = font.instances.map(([name], value) => make("option", { value }, name));
  const onchange = () => setPlace(font.instances[element("instance").value]?.[1] ?? place);
  element("axes").append(make("select", { id: "instance", ariaLabel: "Instance", onchange }, make("option", { value: -1 }, "Instance…"), ...options));
}
if (font.older) element("filter").textContent = "Changed only";
element("faulty").checked = Boolean(font.isFiltered) && glyphs.some(isMarked);
element("words").value = [..."Hamburgefonstiv"].every(letter => byCharacter.has(letter))
  ? "Hamburgefonstiv" : [...byCharacter.keys()].filter(character => /\p{L}/u.test(character)).reverse().slice(0, 16).join("");
element("words").oninput = showLine;
element("search").oninput = element("faulty").onchange = () => {
  filter();
  if (matches.length) choose(matches[0], worstPlace(matches[0]));
};
element("grid").onscroll = () => {
  const { scrollTop, clientHeight, scrollHeight } = element("grid");
  if (scrollTop + 2 * clientHeight > scrollHeight) growGrid();
};
onkeydown = event => {
  const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0, next = matches[matches.findIndex(entry => entry === glyph) + step];
  if (step && next && !(event.target instanceof HTMLInputElement && event.target.type !== "checkbox")) choose(next, worstPlace(next));
};
onhashchange = followAddress;
if (!followAddress()) showFirst();
filter();
