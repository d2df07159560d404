// What each key and click does. The server holds the review: nothing is shown as done until it has answered.

import { $, drawCard, drawEmpty, drawForecast, drawLabels, drawOffers, drawProgress, drawRows, drawSaved } from "./draw.js";
import { words } from "./words.js";

const OFFER_KEYS = ["+", "*"];
const LEAP = 10;
const POLL_MS = 500;

let state = null; // The server's last page.
let view = "open";
let query = "";
let offered = { item: null, offers: Promise.resolve([]) };
let forecasts = {};

async function request(name, values = {}) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(values) };
  const response = await fetch(`api/${name}`, options).catch(() => null);
  if (!response || response.status === 403) throw new Error(words.lost);
  if (response.ok) return response.json();
  const answer = response.status === 422 ? await response.json() : { error: await response.text() };
  throw Object.assign(new Error(words.failed(answer.error)), { isNotKana: answer.isNotKana });
}

// Actions run one at a time, in the order of the keys. After a failure, those that were waiting are dropped,
// since they were meant for other rows.
let waiting = Promise.resolve();
let failures = 0;

function act(action) {
  const before = failures;
  waiting = waiting.then(async () => {
    if (failures !== before || document.body.classList.contains("finished")) return;
    try {
      await action();
    } catch (error) {
      failures += 1;
      if (!error.isNotKana) $("problem").textContent = error.message;
      $(error.isNotKana ? "not-kana" : "problem").hidden = false;
    }
  });
}

function focusWork() {
  $(state?.current ? "typed" : "empty").focus({ preventScroll: true });
}

async function show(where = {}) {
  state = await request("page", { view, query, at: state?.at ?? 0, ...where });
  $("problem").hidden = $("not-kana").hidden = true;
  drawProgress(state);
  drawRows(state, view);
  if (state.current) drawCard(state.current);
  else if (state.read < 1) drawEmpty(words.loading);
  else if (query) drawEmpty(words.nothingFound);
  else if (view === "open") drawEmpty(words.allChecked, words.saveAdvice(state.output));
  else drawEmpty(words.nothingHere);
  if (document.activeElement !== $("search")) focusWork();
}

// Say what was done, and offer to carry the decision on `item` over to other rows.
function say(text, item = null) {
  $("said").textContent = text;
  const offers = item === null ? Promise.resolve([]) : request("offers", { item }).then((own) => own.offers, () => []);
  offered = { item, offers };
  drawOffers([], OFFER_KEYS);
  offers.then((found) => offered.offers === offers && drawOffers(found, OFFER_KEYS));
}

// A decided row leaves some views, and the next one takes its place. In the others it stays, so step past it.
async function showNext(status) {
  const stays = view === "all" || view === { confirmed: "done", ask: "ask" }[status];
  await show({ at: state.at + stays });
}

async function confirm(kana) {
  const row = state.current;
  if (!row || !kana) return;
  const kept = await request("confirm", { item: row.id, kana });
  await showNext("confirmed");
  say(words.didConfirm(row.word, kept.kana), row.id);
}

function confirmTyped() {
  const typed = $("typed").value.trim();
  $("typed").value = "";
  act(() =>
    confirm(typed || state.current?.kana).catch((error) => {
      $("typed").value = typed;
      throw error;
    }),
  );
}

const pick = (index) => confirm(state.current?.choices[index]?.kana);

async function ask() {
  const row = state.current;
  if (!row) return;
  await request("ask", { item: row.id });
  await showNext("ask");
  say(words.didAsk(row.word));
}

function edit() {
  $("typed").value = state.current?.kana ?? "";
  focusWork();
}

async function spread(index) {
  const { item } = offered;
  const offer = (await offered.offers)[index];
  if (!offer) return;
  const { count } = await request("spread", { item, scope: offer.scope, text: offer.text });
  await show();
  say(words.didSpread(count), item);
}

async function undo() {
  if (!state.canUndo) return;
  const { item } = await request("undo");
  await show({ focus: item });
  say(words.didUndo);
}

async function openThreshold() {
  forecasts = await request("forecasts");
  $("percent").value = Math.round(100 * (state.threshold ?? 0.95));
  $("lift").hidden = state.threshold === null;
  drawForecast(forecasts[$("percent").value], state);
  $("threshold").showModal();
}

async function accept(percent) {
  $("threshold").close();
  await request("accept", { percent });
  await show();
  say(percent === null ? words.didLift : words.didAccept(percent));
}

async function save() {
  say(words.saving);
  const result = await request("save").finally(() => say(""));
  await show({ focus: state.current?.id });
  say(words.saved(state.output));
  drawSaved(state, result);
  $("saved").showModal();
}

async function finish() {
  $("saved").close();
  await request("finish");
  document.body.classList.add("finished");
  drawEmpty(words.finished, words.finishedAdvice(state.output));
  state = null;
}

function moveTo(place) {
  $("typed").value = "";
  act(() => show({ at: Math.max(place(), 0) }));
}

const moveBy = (rows) => moveTo(() => state.at + rows);

function setView(name) {
  act(() => (view = name));
  moveTo(() => 0);
}

// A search looks among all rows, and ending it leads back to those that are left to check.
function search() {
  const wanted = $("search").value.trim();
  act(async () => {
    if (wanted === query || wanted !== $("search").value.trim()) return;
    if (!wanted || !query) view = wanted ? "all" : "open";
    query = wanted;
    await show({ at: 0 });
  });
}

// The command that a character stands for while nothing is typed. A Japanese input method makes / into ・.
function commandOf(text) {
  const char = text.normalize("NFKC");
  if (/^[1-9]$/.test(char)) return () => act(() => pick(char - 1));
  if (OFFER_KEYS.includes(char)) return () => act(() => spread(OFFER_KEYS.indexOf(char)));
  if (char === "/" || char === "・") return () => $("search").select();
  const action = new Map([["?", ask], ["=", openThreshold], [" ", edit]]).get(char);
  return action && (() => act(action));
}

// Safari ends a composition before it reports the Enter that ended it, and marks that key only by its code.
const isComposing = (event) => event.isComposing || event.keyCode === 229;

function commandOfKey(event) {
  const { key, target } = event;
  const isTyping = target.tagName === "INPUT" && (target.value !== "" || target === $("search"));
  if (event.ctrlKey || event.metaKey) {
    if (key.toLowerCase() === "s") return () => act(save);
    return key.toLowerCase() === "z" && !event.shiftKey && !isTyping && (() => act(undo));
  }
  const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -LEAP, PageDown: LEAP }[key];
  if (rows) return () => moveBy(rows);
  if (key === "Escape") return clear;
  if (key === "Enter" && target === $("search")) return () => act(focusWork);
  if (target.tagName === "BUTTON" && (key === "Enter" || key === " ")) return null;
  if (key === "Enter") return confirmTyped;
  return !isTyping && !event.altKey && commandOf(key);
}

// Escape drops what is typed, or else the search.
function clear() {
  const isTyped = document.activeElement === $("typed") && $("typed").value;
  $(isTyped ? "typed" : "search").value = "";
  $("not-kana").hidden = true;
  search();
  act(focusWork);
}

document.addEventListener("keydown", (event) => {
  if (!state || isComposing(event) || document.querySelector("dialog[open]")) return;
  const command = commandOfKey(event);
  if (!command) return;
  event.preventDefault();
  // A key that is held down may move, but must not decide rows unseen.
  if (!event.repeat || /^(Arrow|Page)/.test(event.key)) command();
});

// With an input method on, a digit or sign arrives as text and not as a key. Leaving the field ends its composition.
let wasEmpty = true;
$("typed").addEventListener("beforeinput", () => (wasEmpty = $("typed").value === ""));
$("typed").addEventListener("input", () => {
  const command = wasEmpty && commandOf($("typed").value);
  if (!command) return;
  $("typed").blur();
  $("typed").value = "";
  focusWork();
  command();
});

$("search").addEventListener("input", search);
$("percent").addEventListener("input", () => drawForecast(forecasts[$("percent").value], state));
$("percent").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.stopPropagation();
  event.preventDefault();
  $("accept").click();
});

const clicks = {
  "#confirm": confirmTyped,
  "#edit": () => act(edit),
  "#ask": () => act(ask),
  "#undo": () => act(undo),
  "#save": () => act(save),
  "#finish": () => act(finish),
  "#open-threshold": () => act(openThreshold),
  "#accept": () => act(() => accept(Number($("percent").value))),
  "#lift": () => act(() => accept(null)),
  "#earlier": () => moveBy(-LEAP),
  "#later": () => moveBy(LEAP),
  "#choices button": ({ dataset }) => act(() => pick(dataset.index)),
  "#offers button": ({ dataset }) => act(() => spread(dataset.index)),
  "#views button": ({ dataset }) => setView(dataset.view),
  "#rows li": ({ dataset }) => moveTo(() => Number(dataset.at)),
  "[data-close]": (button) => button.closest("dialog").close(),
};

document.addEventListener("click", (event) => {
  for (const [selector, handle] of Object.entries(clicks)) {
    const target = event.target.closest(selector);
    if (target) handle(target);
  }
});

for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", focusWork);

// While the table is being read, only the progress changes: the row in view must not move under the user's hands.
async function poll() {
  if (state.current) drawProgress(Object.assign(state, await request("progress")));
  else await show();
  if (state.read < 1) setTimeout(() => act(poll), POLL_MS);
}

drawLabels();
act(async () => {
  await show();
  say(state.canUndo ? words.resumed : words.welcome);
  await poll();
});
