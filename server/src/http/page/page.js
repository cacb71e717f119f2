// The page is a client of the routes in openapi.json, and has no other way to the server. Users'
// text reaches the document only as text nodes and attribute values, never as markup.

const SHOWN_BYTES = 256 * 1024; // of a text; the counts are of all of it
const SHOWN_MATCHES = 5000;
const SHOWN_COUNTS = 200;
const LONGEST_INLINE_TEXT = 2000; // in the curl line
const LONGEST_LIVE_INPUT = 200000; // a longer one runs only when asked
const TYPING_PAUSE_MS = 250;
const HUES = [45, 175, 330, 215, 100, 270, 15];

const EXAMPLE = {
  format: "csv",
  case: "loose",
  boundary: "word",
  patterns: `pattern,label
Zoë Müller,person
Ann Lee,person
Project Kestrel,codename
São Paulo,place
`,
  text: `Notes on PROJECT KESTREL, from Ann Lee.

Zoe Muller flies to Sao Paulo on Monday.
Ask ZOË   MÜLLER for the Project
Kestrel budget, but not Joann Leeds.
`,
};

const $ = id => document.getElementById(id);
const checked = name => [...document.querySelectorAll(`[name=${name}]:checked`)].map(box => box.value);
const counted = (count, one, many) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// A file that was dropped or opened is sent as its own bytes, until its field is edited.
const files = { patterns: null, text: null };
const contentOf = id => files[id] ?? new Blob([$(id).value]);
let sets = new Map();

// ---- What the form asks for ----

function listOptions() {
  const boundary = $("boundary").value;
  return {
    format: $("format").value === "plain" && !files.patterns ? "" : $("format").value,
    case: $("case").value,
    ...(boundary === "indicators" ? { indicators: "true" } : { boundary }),
    also: checked("also").join(),
  };
}

function actionOptions(action) {
  if (action === "scan") return { mode: $("mode").value };
  if (action === "redact") return { mask: $("mask").value, masking: $("masking").value };
  return { replacement: $("replacement").value };
}

function urlOf(action, more = {}) {
  const set = $("set").value;
  const path = set ? `v1/sets/${encodeURIComponent(set)}/${action}` : `v1/try/${action}`;
  const options = {
    ...(set ? {} : listOptions()),
    ...actionOptions(action),
    decode: checked("decode").join(),
    tags: $("tags").value.split(",").map(tag => tag.trim()).filter(Boolean).join(),
    ...more,
  };
  const url = new URL(path, location.href);
  url.search = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
  return url;
}

// Exceptions are read in the list's format, so those of a table or of JSON need its dress.
function exceptionsFile() {
  const lines = $("exceptions").value.split("\n").filter(line => line.trim());
  const format = $("format").value;
  if (!lines.length) return "";
  if (format === "jsonl") return lines.map(line => JSON.stringify(line)).join("\n");
  if (format === "hosts") return lines.map(line => `0.0.0.0 ${line}`).join("\n");
  if (format !== "csv" && format !== "tsv") return lines.join("\n");
  return ["pattern", ...lines.map(line => `"${line.replaceAll('"', '""')}"`)].join("\n");
}

function bodyOf(text) {
  if ($("set").value) return text;
  const form = new FormData();
  form.append("patterns", contentOf("patterns"), files.patterns?.name ?? "list");
  if (exceptionsFile()) form.append("exceptions", new Blob([exceptionsFile()]), "exceptions");
  form.append("text", text, "text");
  return form;
}

async function call(url, request = {}) {
  const token = $("token").value.trim();
  if (/[^ -~]/.test(token)) throw new Error("A token has only ASCII characters.");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const reply = await fetch(url, { ...request, headers }).catch(error => {
    throw error.name === "AbortError" ? error : new Error("The server cannot be reached.");
  });
  if (reply.ok) return reply;
  if (reply.status === 401)
    throw new Error(token ? "The server does not know this token." : "Enter a token at the top of the page.");
  const problem = await reply.json().catch(() => ({ detail: `The server answered ${reply.status}.` }));
  throw Object.assign(new Error(problem.detail), { status: reply.status });
}

// ---- The curl line ----

const quoted = text => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

// Control characters would act on the terminal that the line is pasted into.
const fitsInline = text => text.length <= LONGEST_INLINE_TEXT && !/[\0-\x08\x0b-\x1f\x7f-\x9f]/.test(text);

function curlPart(part, text, file) {
  if (!file && fitsInline(text)) return `--form-string ${quoted(`${part}=${text}`)}`;
  return `-F ${quoted(`${part}=@${fileNameFor(part, file)}`)}`;
}

// curl gives ; , and " in a file's name meanings of their own, and reads "-" from its input.
const fileNameFor = (part, file) =>
  (file && /^[^-;,"\p{C}][^;,"\p{C}]*$/u.test(file.name) ? file.name : `${part}.txt`);

function curlLine(action) {
  const text = $("text").value;
  const words = [`curl ${quoted(urlOf(action).href)}`];
  if ($("token").value.trim()) words.push('-H "Authorization: Bearer $TRAWL_TOKEN"');
  if (!$("set").value) {
    words.push(curlPart("patterns", $("patterns").value, files.patterns));
    if (exceptionsFile()) words.push(curlPart("exceptions", exceptionsFile()));
    words.push(curlPart("text", text, files.text));
  } else if (!files.text && fitsInline(text)) {
    words.push(`--data-raw ${quoted(text)}`);
  } else {
    words.push(`--data-binary ${quoted(`@${fileNameFor("text", files.text)}`)}`);
  }
  return words.join(" \\\n  ");
}

// ---- Showing results ----

function marker() {
  const hues = new Map();
  return (text, label) => {
    if (!hues.has(label)) hues.set(label, HUES[hues.size % HUES.length]);
    const mark = element("mark", text);
    mark.style.setProperty("--hue", hues.get(label));
    return mark;
  };
}

// Matches that overlap share one mark, with all their labels.
function spansOf(matches) {
  const spans = [];
  for (const match of [...matches].sort((one, other) => one.start - other.start)) {
    if (!spans.length || match.start >= spans.at(-1).end)
      spans.push({ start: match.start, end: match.end, labels: new Set() });
    const span = spans.at(-1);
    span.end = Math.max(span.end, match.end);
    span.labels.add(match.label).add(match.encoding);
  }
  return spans;
}

// Offsets count bytes, so the text is cut as bytes and only then decoded.
function highlight(bytes, matches, mark) {
  const pieces = document.createDocumentFragment();
  let shown = 0;
  for (const span of spansOf(matches).filter(each => each.start < bytes.length)) {
    const labels = [...span.labels].filter(Boolean);
    const marked = mark(decoder.decode(bytes.subarray(span.start, span.end)), [...span.labels][0]);
    if (labels.length) marked.dataset.label = labels.join(", ");
    pieces.append(decoder.decode(bytes.subarray(shown, span.start)), marked);
    shown = span.end;
  }
  pieces.append(decoder.decode(bytes.subarray(shown)));
  return pieces;
}

function countsOf(matches) {
  const counts = new Map();
  for (const { pattern, label } of matches)
    counts.set(pattern, { pattern, label, count: (counts.get(pattern)?.count ?? 0) + 1 });
  return [...counts.values()];
}

function countRows(counts, matches, mark) {
  const firstText = new Map([...matches].reverse().map(match => [match.pattern, match.text]));
  const most = [...counts].sort((one, other) => other.count - one.count).slice(0, SHOWN_COUNTS);
  return most.map(({ pattern, label, count }) => element("tr",
    element("td", firstText.has(pattern) ? mark(firstText.get(pattern), label) : `pattern ${pattern}`),
    element("td", label),
    element("td", count.toLocaleString("en"))));
}

const beginningOf = async blob => new Uint8Array(await blob.slice(0, SHOWN_BYTES).arrayBuffer());
const cutNotes = blob => (blob.size > SHOWN_BYTES ? [`Only the first ${SHOWN_BYTES / 1024} KiB are shown.`] : []);

async function scan(text, post) {
  const found = await (await post(urlOf("scan", { max_matches: SHOWN_MATCHES }))).json();
  const notes = [...(found.warnings ?? []), ...cutNotes(text)];
  let total = { match_count: found.match_count, counts: countsOf(found.matches) };
  if (found.truncated) {
    total = await (await post(urlOf("scan", { counts_only: true }))).json();
    if (total.match_count > found.matches.length)
      notes.push(`Only the first ${counted(found.matches.length, "match is", "matches are")} highlighted.`);
  }
  if (total.counts.length > SHOWN_COUNTS) notes.push(`The table has the ${SHOWN_COUNTS} most frequent.`);
  const mark = marker();
  const patterns = (total.truncated ? "at least " : "") + counted(total.counts.length, "pattern", "patterns");
  return {
    status: total.match_count ? `${counted(total.match_count, "match", "matches")} of ${patterns}` : "No matches",
    notes,
    output: highlight(await beginningOf(text), found.matches, mark),
    rows: countRows(total.counts, found.matches, mark),
  };
}

async function rewrite(action, post) {
  const reply = await post(urlOf(action));
  const result = await reply.blob();
  const count = Number(reply.headers.get("Trawl-Match-Count"));
  return {
    status: action === "redact" ? `${counted(count, "passage", "passages")} masked`
                                : `${counted(count, "match", "matches")} replaced`,
    notes: cutNotes(result),
    output: decoder.decode(await beginningOf(result)),
    result,
  };
}

// Or a zip file would pass as clean.
const fileNotes = () => (files.text && /[\0\ufffd]/.test($("text").value.slice(0, 4096))
  ? ["This file is not UTF-8 text, so it was searched as raw bytes. " +
     "The trawl command opens archives and converts encodings."] : []);

function show({ status = "", problem = "", notes = [], output = "", rows = [], result = null }) {
  $("status").textContent = status;
  $("problem").textContent = problem;
  $("problem").hidden = !problem;
  $("notes").replaceChildren(...[...notes, ...(output ? fileNotes() : [])].map(note => element("li", note)));
  $("output").replaceChildren(...(output ? [output] : []));
  $("output").setAttribute("aria-busy", "false");
  $("counts").replaceChildren(...rows);
  $("counts-box").hidden = !rows.length;
  URL.revokeObjectURL($("save").href);
  $("save").hidden = !result;
  if (result) {
    $("save").href = URL.createObjectURL(result);
    $("save").download = `rewritten-${files.text?.name ?? "text.txt"}`;
  }
}

// ---- Running ----

let running = new AbortController();
let timer = 0;

function describeForm() {
  const [action] = checked("action");
  const set = sets.get($("set").value);
  for (const field of document.querySelectorAll("[data-for]")) field.hidden = field.dataset.for !== action;
  $("trial").hidden = Boolean(set);
  $("set-facts").hidden = !set;
  if (set)
    $("set-facts").textContent = `${counted(set.pattern_count, "pattern", "patterns")}, version ${set.version}. ` +
                                 "Case and boundaries are part of the set.";
  $("file-name").textContent = files.text ? `${files.text.name}, ${counted(files.text.size, "byte", "bytes")}` : "";
  $("curl").textContent = curlLine(action);
  $("copy").textContent = "Copy";
}

// What is shown always belongs to the form as it stands, so an older run is dropped.
function startOver() {
  clearTimeout(timer);
  running.abort();
  running = new AbortController();
  describeForm();
  $("output").setAttribute("aria-busy", "true");
  return running.signal;
}

async function run() {
  const signal = startOver();
  const [action] = checked("action");
  if (!$("set").value && !contentOf("patterns").size) return show({ status: "Pick a set, or paste a list." });
  const text = contentOf("text");
  const post = url => call(url, { method: "POST", body: bodyOf(text), signal });
  const outcome = await (action === "scan" ? scan(text, post) : rewrite(action, post))
    .catch(error => ({ problem: error.message, isForbidden: error.status === 403 }));
  if (!signal.aborted) show(outcome);
  return outcome;
}

function runSoon() {
  startOver();
  const size = contentOf("text").size + ($("set").value ? 0 : contentOf("patterns").size);
  if (size <= LONGEST_LIVE_INPUT) timer = setTimeout(run, TYPING_PAUSE_MS);
  else show({ status: "Press Run." });
}

async function namedSets() {
  const found = [];
  for (let token = ""; ;) {
    const page = await (await call(`v1/sets?page_token=${encodeURIComponent(token)}`)).json();
    found.push(...page.sets.filter(set => set.name));
    token = page.next_page_token;
    if (!token || !page.sets.at(-1).name) return found; // sets without a name come last
  }
}

async function loadSets(wanted) {
  const token = $("token").value;
  const found = await namedSets().catch(() => []); // running then says what is wrong
  if (token !== $("token").value) return;
  sets = new Map(found.map(set => [set.name, set]));
  $("set").replaceChildren($("set").options[0], ...found.map(set => new Option(set.name, set.name)));
  $("set").value = sets.has(wanted) ? wanted : "";
  const outcome = await run();
  // A scan token cannot try a list, so it starts on a set that it can use.
  if (outcome?.isForbidden && found.length && !$("set").value) {
    $("set").value = found[0].name;
    await run();
  }
}

async function takeFile(id, file) {
  if (!file) return;
  $(id).value = decoder.decode(await beginningOf(file));
  $(id).readOnly = file.size > SHOWN_BYTES; // editing a beginning would lose the rest unnoticed
  files[id] = file;
  if (id === "patterns") {
    const ending = file.name.match(/\.(csv|tsv|jsonl?|ndjson|hosts|pairs)(\.\w+)?$/i)?.[1].toLowerCase() ?? "plain";
    $("format").value = ending.includes("json") ? "jsonl" : ending;
  }
  await run();
}

function acceptFiles(id) {
  const field = $(id);
  const hasFiles = event => event.dataTransfer.types.includes("Files");
  field.addEventListener("input", () => { files[id] = null; });
  field.addEventListener("keydown", event => {
    if (field.readOnly && (event.key === "Backspace" || event.key === "Delete")) {
      Object.assign(field, { readOnly: false, value: "" });
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  field.addEventListener("dragover", event => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    field.classList.add("dropping");
  });
  field.addEventListener("dragleave", () => field.classList.remove("dropping"));
  field.addEventListener("drop", event => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    field.classList.remove("dropping");
    takeFile(id, event.dataTransfer.files[0]);
  });
}

async function copyCurlLine() {
  getSelection().selectAllChildren($("curl"));
  try {
    await navigator.clipboard.writeText($("curl").textContent);
    $("copy").textContent = "Copied";
  } catch {
    $("copy").textContent = "Press Ctrl+C"; // a page without TLS, beyond localhost, has no clipboard
  }
}

function start() {
  for (const [id, value] of Object.entries(EXAMPLE)) $(id).value = value;
  acceptFiles("patterns");
  acceptFiles("text");
  document.querySelector("main").addEventListener("input", event => event.target !== $("file") && runSoon());
  // Tools that drive a browser choose an option without an input event.
  for (const select of document.querySelectorAll("select")) select.addEventListener("change", runSoon);
  // The example is a table, and a list that is pasted over it seldom is.
  $("patterns").addEventListener("input", () => {
    if ($("format").value === EXAMPLE.format && !$("format").dataset.chosen && !/^.*pattern/i.test($("patterns").value))
      $("format").value = "plain";
  });
  $("format").addEventListener("change", () => { $("format").dataset.chosen = "true"; });
  $("form").addEventListener("submit", event => {
    event.preventDefault();
    run();
  });
  document.addEventListener("keydown", event => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  });
  $("token").addEventListener("input", () => {
    startOver();
    timer = setTimeout(() => loadSets($("set").value), TYPING_PAUSE_MS);
  });
  $("open").addEventListener("click", () => $("file").click());
  $("file").addEventListener("change", async () => {
    await takeFile("text", $("file").files[0]);
    $("file").value = "";
  });
  $("copy").addEventListener("click", copyCurlLine);
  loadSets(new URLSearchParams(location.search).get("set"));
}

start();
