// The model editor: CodeMirror with the .epi language. The page fetches it when it is first opened.
import * as cm from "./vendor/codemirror.js";

/** @typedef {[from: number, to: number, label: string, text: string]} Fix */
/** @typedef {[from: number, to: number, message: string, isError: boolean, fixes: Fix[]]} Problem */

const KEYWORDS = "title time state infected param group lever let output disease_free from noise control minimize minimize_final total period when every at disease strata".split(" ");
const LINKS = "in to from until set reach move store and or not".split(" ");
const FUNCTIONS = "sqrt exp ln log abs sin cos tanh floor ceil mod min max if steps ramp sum".split(" ");
const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const DECLARATION = new RegExp(String.raw`(?:^|;)\s*(state|infected|param|let|output|total)\s+(${NAME.source})[^"\n;]*(?:"([^"\n]*))?`, "gmu");

const language = cm.StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    const startsStatement = /(^|;)\s*$/.test(stream.string.slice(0, stream.pos));
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^["“](?:[^"”\\]|\\.)*["”]?/)) return "string";
    if (stream.match(/^(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?/i)) return "number";
    if (stream.match(/^(?:->|=>|\.\.)/)) return "keyword";
    if (stream.match(NAME)) return (startsStatement ? KEYWORDS : LINKS).includes(stream.current()) ? "keyword" : null;
    stream.next();
    return null;
  },
});

/** @param {import("@codemirror/autocomplete").CompletionContext} context */
function complete(context) {
  const word = context.matchBefore(NAME);
  const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, word?.from ?? context.pos);
  const isFreeText = /#|^[^"]*"[^"]*$|^\s*(state|infected|param|let|output|total)\s+$/.test(before);
  if (isFreeText || (!word && !context.explicit)) return null;
  const declared = [...context.state.doc.toString().matchAll(DECLARATION)].map(([, kind, label, meaning]) => ({ label, detail: meaning ?? kind }));
  const options = [...declared, ...(before.trim() ? FUNCTIONS : KEYWORDS).map((label) => ({ label, boost: -1 }))];
  // A finished name needs no list, and Enter should start a new line.
  if (!context.explicit && options.some(({ label }) => label === word?.text)) return null;
  return { from: word?.from ?? context.pos, options };
}

const colours = cm.HighlightStyle.define([
  { tag: cm.tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: cm.tags.number, color: "var(--danger)" },
  { tag: cm.tags.string, color: "var(--quoted)" },
  { tag: cm.tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const theme = cm.EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { background: "var(--ground)", color: "var(--muted)", border: "0" },
  ".cm-tooltip": { background: "var(--paper)", border: "1px solid var(--edge)" },
  ".cm-tooltip-autocomplete > ul > li[aria-selected]": { background: "var(--accent)", color: "var(--on-accent)" },
});

/**
 * @param {HTMLElement} parent
 * @param {(text: string) => void} onChange Called for the user's own changes only.
 */
export function create(parent, onChange) {
  // In a shadow root CodeMirror adopts its style sheets, which the content security policy allows.
  const root = parent.attachShadow({ mode: "open" });
  let isShowing = false;
  /** @type {cm.EditorView} */
  const view = new cm.EditorView({
    root,
    parent: root,
    extensions: [
      cm.lineNumbers(),
      cm.history(),
      cm.autocompletion({ override: [complete], icons: false }),
      cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap]),
      cm.syntaxHighlighting(colours),
      cm.EditorView.lineWrapping,
      cm.EditorView.contentAttributes.of({ "aria-label": "The model’s text", tabindex: "0" }),
      cm.EditorView.domEventHandlers({
        // The page opens a dropped file.
        drop: (event) => Boolean(event.dataTransfer?.files.length),
        // Left to replace a selection itself, Chromium writes inline styles, which the policy forbids.
        beforeinput({ inputType, data }, { state }) {
          if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
          view.dispatch(state.replaceSelection(data), { userEvent: "input.type" });
          return true;
        },
      }),
      cm.EditorView.updateListener.of((update) => update.docChanged && !isShowing && onChange(update.state.doc.toString())),
      language,
      theme,
    ],
  });
  const holds = (/** @type {string} */ text) => view.state.doc.toString() === text;
  return {
    /** @param {string} text */
    show(text) {
      // An empty editor waits for a paste. On a phone, the keyboard would cover the invitation.
      if (!text && matchMedia("(pointer: fine)").matches) view.focus();
      if (holds(text)) return;
      isShowing = true;
      const annotations = cm.Transaction.addToHistory.of(view.state.doc.length > 0);
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, annotations });
      isShowing = false;
    },
    /** @param {string} text @param {Problem[]} problems */
    mark(text, problems) {
      if (!holds(text)) return;
      const action = (/** @type {Fix} */ [from, to, name, insert]) => ({ name, apply: () => holds(text) && view.dispatch({ changes: { from, to, insert } }) });
      const marks = problems.map(([from, to, message, isError, fixes]) => ({
        from,
        to,
        message,
        severity: /** @type {"error" | "warning"} */ (isError ? "error" : "warning"),
        actions: fixes.map(action),
      }));
      view.dispatch(cm.setDiagnostics(view.state, marks));
    },
    destroy: () => view.destroy(),
  };
}
