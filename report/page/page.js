'use strict';

// Whatever comes from the report enters the page as a text node, never as markup.
const report = JSON.parse(document.getElementById('data').textContent);
const $ = (selector) => document.querySelector(selector);

// Control characters and direction overrides would hide or reorder code.
const visible = (text) => text.replace(/[^\P{Cc}\t\n]|\p{Bidi_Control}/gu, '\ufffd');

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.map((child) => (typeof child === 'string' ? visible(child) : child)));
  return node;
}

function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

const placeText = (at) => (at.line ? `${at.file}:${at.line}` : at.file);
const place = (at) => element('span', 'place', placeText(at));
const baseName = (at) => placeText(at).split('/').pop();
const shortPlace = (at) => [element('code', '', baseName(at)), element('span', 'place', at.file.replace(/\/?[^/]*$/, ''))];
const badge = (severity) => element('span', `severity ${severity}`, severity);
const counted = (n, noun) => `${n} ${noun}${n === 1 ? '' : 's'}`;

// Highlighting

const keywords = `abstract assert async await boolean break byte case catch char class const continue def default
  delete do double else enum export extends false final finally float for from function if implements import in
  instanceof int interface let long new null of package private protected public record return short static super
  switch synchronized this throw throws true try typeof undefined var void while yield`.split(/\s+/);

const token = new RegExp([
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:[ /].*)?$)/,
  /(?<string>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`)/,
  /(?<annotation>@[\w.]+)/,
  /(?<number>\b\d[\w.]*)/,
  new RegExp(`(?<keyword>(?<![.$\\w])(?:${keywords.join('|')})\\b)`),
].map((part) => part.source).join('|'), 'g');

// highlight returns the nodes for line.slice(from, to).
function highlight(line, from = 0, to = line.length) {
  const nodes = [];
  let done = 0;
  const add = (end, kind) => {
    const text = line.slice(Math.max(done, from), Math.min(end, to));
    if (text) nodes.push(element('span', kind, text));
    done = end;
  };
  for (const match of line.matchAll(token)) {
    add(match.index, '');
    add(match.index + match[0].length, Object.keys(match.groups).find((kind) => match.groups[kind]));
  }
  add(line.length, '');
  return nodes;
}

// Columns count UTF-16 units from 1, which is how strings are indexed here.
function showCode(at) {
  const context = 4;
  const lines = report.code?.[at.file] ?? {};
  const rows = [];
  for (let n = at.line - context; n <= at.line + context; n++) {
    const line = lines[n];
    if (line === undefined) continue;
    let nodes = highlight(line);
    if (n >= at.line && n <= at.endLine) {
      const from = n === at.line ? at.column - 1 : line.length - line.trimStart().length;
      const to = n === at.endLine ? at.endColumn - 1 : line.length;
      nodes = [...highlight(line, 0, from), element('mark', '', ...highlight(line, from, to)), ...highlight(line, to)];
    }
    const row = element('div', n === at.line ? 'current' : '', ...nodes);
    row.dataset.line = n;
    rows.push(row);
  }
  const code = $('#code');
  fill(code, rows);
  code.scrollLeft = 0;
  const start = code.querySelector('mark')?.getBoundingClientRect().left - code.getBoundingClientRect().left;
  if (start > code.clientWidth * 0.7) code.scrollLeft = start - code.clientWidth / 3;
}

// Help is Markdown. Fenced code and code spans are set apart, and the rest stays text.
function helpNodes(markdown) {
  return markdown.split(/^```.*\n?/m).flatMap((part, i) => {
    if (i % 2) return element('pre', '', ...part.trimEnd().split('\n').flatMap((line) => [...highlight(line), '\n']));
    return part.split(/\n{2,}/).filter((text) => text.trim()).map((text) => {
      const prose = text.trim().replace(/^#+ /, '').replaceAll('**', '').replace(/\n(?![-*] )/g, ' ');
      return element('p', '', ...prose.split('`').map((run, j) => (j % 2 ? element('code', '', run) : run)));
    });
  });
}

// Lists

// A Listbox keeps one of its items chosen, by mouse or by arrow keys.
class Listbox {
  constructor(node, render, onChoose) {
    Object.assign(this, { node, render, onChoose, items: [], index: -1 });
    node.addEventListener('click', (event) => {
      const option = event.target.closest('[role=option]');
      if (option) this.choose([...node.children].indexOf(option));
    });
    node.addEventListener('keydown', (event) => {
      const by = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
      if (!by) return;
      event.preventDefault();
      this.move(by);
    });
  }

  get chosen() { return this.items[this.index]; }

  show(items, index = 0) {
    this.items = items;
    fill(this.node, items.map((item, i) => {
      const option = element('li', '', ...this.render(item, i, items));
      option.id = `${this.node.id}-${i}`;
      option.setAttribute('role', 'option');
      return option;
    }));
    this.node.removeAttribute('aria-activedescendant');
    this.choose(index);
  }

  move(by) {
    const index = Math.max(0, Math.min(this.items.length - 1, this.index + by));
    if (index === this.index) return;
    this.choose(index);
    this.node.children[index]?.scrollIntoView({ block: 'nearest' });
  }

  choose(index) {
    this.node.children[this.index]?.removeAttribute('aria-selected');
    this.index = index;
    const option = this.node.children[index];
    if (option) {
      option.setAttribute('aria-selected', 'true');
      this.node.setAttribute('aria-activedescendant', option.id);
    }
    this.onChoose(this.chosen);
  }
}

const stepLabel = (step) => (step.assumed && !step.message.includes('assumed') ? `${step.message} (assumed)` : step.message);

const steps = new Listbox($('#steps'),
  (step) => [
    element('span', step.assumed || step.guess ? 'warning' : '', element('span', 'status', step.gap ? `(after ${step.gap}) ` : ''), stepLabel(step)),
    element('span', 'place', baseName(step)),
  ],
  showStep);

// The findings of one cause follow each other, and the first that passes the filters heads them.
function groupMark(f, i, shown) {
  if (!f.cause) return '';
  if (shown[i - 1]?.cause?.id === f.cause.id) return element('span', 'member');
  return element('span', 'group', `${counted(f.cause.findings, 'finding')}, one fix at ${baseName(f.cause)}`);
}

const findings = new Listbox($('#findings'),
  (f, i, shown) => [groupMark(f, i, shown), badge(f.severity), f.rule, element('span', 'status', f.status ? ` (${f.status})` : ''), ...shortPlace(f.sink)],
  showFinding);

function showStep(step) {
  $('#position').textContent = `Step ${steps.index + 1} of ${steps.items.length}`;
  $('#previous').setAttribute('aria-disabled', steps.index === 0);
  $('#next').setAttribute('aria-disabled', steps.index === steps.items.length - 1);
  fill($('#place'), [element('strong', '', stepLabel(step)), ' ', place(step)]);
  showCode(step);
}

function showTrace() {
  const f = findings.chosen;
  if (!f) return;
  const index = $('#trace').selectedIndex;
  let shown = f.traces[index]?.steps ?? [{ ...f.sink, message: 'sink' }];
  if (!$('#full').checked) shown = shown.filter((step) => !step.minor).map((step, i) => ({ ...step, gap: f.gaps[index]?.[i] }));
  steps.show([...shown, ...(f.placeholders ?? []).map((at) => ({ ...at, message: `is put into the text at ${at.text}` }))]);
}

function nextTrace() {
  const select = $('#trace');
  if (!findings.chosen || select.length < 2) return;
  select.selectedIndex = (select.selectedIndex + 1) % select.length;
  showTrace();
}

function showFinding(f) {
  $('#finding').hidden = !f;
  $('#empty').hidden = Boolean(f);
  if (!f) return;
  const rule = report.rules.find((r) => r.id === f.rule);
  const about = [f.rule, f.cwe && `CWE-${f.cwe}`, f.status].filter(Boolean).join(' · ');
  fill($('#title'), [badge(f.severity), visible(f.message)]);
  fill($('#about'), [visible(about), ' · ', place(f.sink)]);
  $('#lowered').hidden = !f.whyLow;
  fill($('#lowered'), [visible(f.whyLow ?? '')]);
  $('#cause').hidden = !f.cause;
  if (f.cause) fill($('#cause'), [element('strong', '', `One place to fix ${counted(f.cause.findings, 'finding')}: `), place(f.cause), ' ', visible(f.cause.message)]);
  fill($('#trace'), f.traces.map((t, i) => element('option', '', `${i + 1} of ${f.traces.length}, from ${baseName(t.steps[0])}`)));
  $('#traces').hidden = f.traces.length < 2;
  $('#sources summary').textContent = counted(f.sources.length, 'source');
  fill($('#sources ul'), f.sources.map((s) => element('li', '', s.new ? 'New: ' : '', element('code', '', s.text), ' ', place(s))));
  fill($('#help div'), helpNodes(rule?.help || rule?.description || ''));
  showTrace();
}

function applyFilters() {
  const [severity, rule, file] = ['#severity', '#rule', '#file'].map((id) => $(id).value);
  const shown = report.findings.filter((f) => (!severity || f.severity === severity)
    && (!rule || f.rule === rule) && f.sink.file.toLowerCase().includes(file.trim().toLowerCase()));
  $('#count').textContent = `${shown.length} of ${counted(report.findings.length, 'finding')}`;
  $('#empty').textContent = report.findings.length ? 'No finding matches the filters.' : report.foldHeading || 'No findings.';
  findings.show(shown, Math.max(0, shown.indexOf(findings.chosen)));
}

// Start

$('#version').textContent = report.version;
$('#summary').textContent = report.summary.join(' ');
$('#folds').hidden = report.folds.length === 0;
$('#folds summary').textContent = report.foldHeading;
fill($('#folds ul'), report.folds.map((text) => element('li', '', text)));
$('#full').checked = report.fullTraces;
$('#notices').hidden = report.notices.length === 0;
$('#notices summary').textContent = counted(report.notices.length, 'notice');
fill($('#notices ul'), report.notices.map((n) => element('li', n.incomplete ? 'warning' : '', n.file ? place(n) : '', ' ', n.message)));

for (const field of ['severity', 'rule']) {
  const tally = new Map();
  for (const f of report.findings) tally.set(f[field], (tally.get(f[field]) ?? 0) + 1);
  for (const [value, n] of tally) $(`#${field}`).append(new Option(visible(`${value} (${n})`), value));
}

$('#filters').addEventListener('input', applyFilters);
$('#trace').addEventListener('change', showTrace);
$('#full').addEventListener('change', showTrace);
$('#previous').addEventListener('click', () => steps.move(-1));
$('#next').addEventListener('click', () => steps.move(1));

const shortcuts = {
  j: () => findings.move(1),
  k: () => findings.move(-1),
  n: () => steps.move(1),
  p: () => steps.move(-1),
  t: nextTrace,
  a: () => $('#full').click(),
  '/': () => $('#file').focus(),
};
document.addEventListener('keydown', (event) => {
  if (event.target.matches('input:not([type=checkbox]), select')) {
    if (event.key === 'Enter' && event.target.id === 'file') $('#findings').focus();
  } else if (shortcuts[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    shortcuts[event.key]();
  }
});

applyFilters();
