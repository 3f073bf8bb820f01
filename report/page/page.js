// Lists

// A Listbox keeps one of its items chosen, by mouse or by arrow keys.
class Listbox {
  // onChoose is called for every choice, and onMove after one that the reader made.
  constructor(node, render, onChoose, onMove) {
    Object.assign(this, { node, render, onChoose, onMove, items: [], index: -1 });
    node.addEventListener('click', (event) => {
      const option = event.target.closest('[role=option]');
      if (option) this.move([...node.children].indexOf(option) - this.index);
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
    this.node.scrollTop = 0;
    this.choose(index);
  }

  move(by) {
    const index = Math.max(0, Math.min(this.items.length - 1, this.index + by));
    if (index === this.index || this.items.length === 0) return;
    this.choose(index);
    this.onMove();
  }

  choose(index) {
    this.node.children[this.index]?.removeAttribute('aria-selected');
    this.index = index;
    const option = this.node.children[index];
    if (option) {
      option.setAttribute('aria-selected', 'true');
      this.node.setAttribute('aria-activedescendant', option.id);
      // Only the list scrolls, so that nothing else moves under the pointer.
      const [box, at] = [this.node.getBoundingClientRect(), option.getBoundingClientRect()];
      this.node.scrollTop += Math.min(at.top - box.top, Math.max(0, at.bottom - box.bottom + 1));
    }
    this.onChoose(this.chosen);
  }
}

const stepLabel = (step) => (step.assumed && !step.message.includes('assumed') ? `${step.message} (assumed)` : step.message);

const stepNodes = (step) => [
  element('span', step.assumed || step.guess ? 'warning' : '', element('span', 'status', step.gap ? `(after ${step.gap}) ` : ''), stepLabel(step)),
  element('span', 'place', baseName(step)),
];

const steps = new Listbox($('#steps'), stepNodes, showStep, () => remember(false));

// The findings of one cause follow each other, and the first that passes the filters heads them.
function groupMark(f, i, shown) {
  if (!f.cause) return '';
  if (shown[i - 1]?.cause?.id === f.cause.id) return element('span', 'member');
  let listed = 1;
  while (shown[i + listed]?.cause?.id === f.cause.id) listed++;
  const part = listed < f.cause.findings ? `${listed} of ` : '';
  return element('span', 'group', `${part}${counted(f.cause.findings, 'finding')}, one fix at ${baseName(f.cause)}`);
}

const findings = new Listbox($('#findings'),
  (f, i, shown) => [groupMark(f, i, shown), badge(f.severity), f.rule, element('span', 'status', f.status ? ` (${f.status})` : ''), ...shortPlace(f.sink)],
  showFinding, () => remember(true));

// One finding

function showStep(step) {
  $('#position').textContent = `Step ${steps.index + 1} of ${steps.items.length}`;
  $('#previous').setAttribute('aria-disabled', steps.index === 0);
  $('#next').setAttribute('aria-disabled', steps.index === steps.items.length - 1);
  fill($('#place'), [element('strong', '', stepLabel(step)), ' ', place(step)]);
  showCode(step);
}

function stepsOf(f, trace) {
  let shown = f.traces[trace]?.steps ?? [{ ...f.sink, message: 'sink', kind: 'sink' }];
  if (!$('#full').checked) shown = shown.filter((step) => !step.minor).map((step, i) => ({ ...step, gap: f.gaps[trace]?.[i] }));
  return [...shown, ...(f.placeholders ?? []).map((at) => ({ ...at, message: `is put into the text at ${at.text}` }))];
}

function showTrace() {
  if (findings.chosen) steps.show(stepsOf(findings.chosen, $('#trace').selectedIndex));
}

function nextTrace() {
  const select = $('#trace');
  if (!findings.chosen || select.length < 2) return;
  select.selectedIndex = (select.selectedIndex + 1) % select.length;
  select.dispatchEvent(new Event('change'));
}

function sourceName(source) {
  const within = source.route || source.function;
  return `${source.new ? 'New: ' : ''}${source.text}${within ? ` in ${within}` : ''}`;
}

function traceName(f, trace) {
  const [start] = trace.steps;
  const source = f.sources.find((s) => sameStart(s, start));
  return `${source ? sourceName(source) : start.message} (${baseName(start)})`;
}

// untraced says how many sources have no trace, and is empty if all have one.
function untraced(f) {
  const rest = f.sources.length - f.traces.length;
  if (f.moreSources) return 'More sources reach this sink than the report lists.';
  return rest > 0 && f.traces.length > 0 ? `${counted(rest, 'more source')} without a trace.` : '';
}

const ruleOf = (f) => report.rules.find((rule) => rule.id === f.rule);
const helpOf = (f) => (report.help[f.rule]?.[f.language ?? ''] ?? []).map(helpNode);
const causeNodes = ({ cause }) => (cause ? [element('strong', '', `One place to fix ${counted(cause.findings, 'finding')}: `), place(cause), ' ', cause.message] : []);

function aboutNodes(f) {
  const cwe = f.cwe && link(`https://cwe.mitre.org/data/definitions/${f.cwe}.html`, `CWE-${f.cwe}`);
  return [f.rule, cwe, f.status, place(f.sink)].filter(Boolean).flatMap((part) => [' · ', part]).slice(1);
}

function showFinding(f) {
  $('#finding').hidden = !f;
  $('#empty').hidden = Boolean(f);
  if (!f) return;
  fill($('#title'), [badge(f.severity), f.message]);
  fill($('#about'), aboutNodes(f));
  for (const [id, text] of [['#description', ruleOf(f)?.description], ['#lowered', f.whyLow], ['#more', untraced(f)]]) fill($(id), text ? [text] : []);
  fill($('#cause'), causeNodes(f));
  fill($('#trace'), f.traces.map((t, i) => element('option', '', `${i + 1} of ${f.traces.length}: ${traceName(f, t)}`)));
  $('#traces').hidden = f.traces.length < 2;
  $('#sources summary').textContent = counted(f.sources.length, 'source') + (f.moreSources ? ', and more' : '');
  fill($('#sources ul'), f.sources.map((s) => element('li', '', element('code', '', sourceName(s)), ' ', place(s))));
  fill($('#help div'), helpOf(f));
  $('#help').hidden = !$('#help div').hasChildNodes();
  showTrace();
  $('main').scrollTop = 0;
}

// Filters

const filters = {
  severity: (f, value) => f.severity === value,
  rule: (f, value) => f.rule === value,
  file: (f, value) => f.sink.file.toLowerCase().includes(value.trim().toLowerCase().replaceAll('\\', '/')),
};

// passing returns the findings that every filter, or every other one, lets through.
function passing(except) {
  const active = Object.keys(filters).map((name) => [name, $(`#${name}`).value]).filter(([name, value]) => value && name !== except);
  return report.findings.filter((f) => active.every(([name, value]) => filters[name](f, value)));
}

function emptyText() {
  if (report.findings.length) return 'No finding matches the filters.';
  return report.foldHeading || ($('#incomplete').hidden ? 'No findings.' : 'No findings in what was analysed, but the scan is incomplete.');
}

function applyFilters(chosen) {
  // Each choice counts what it would show.
  for (const name of ['severity', 'rule']) {
    const others = passing(name);
    for (const option of $(`#${name}`).options) {
      option.text = visible(`${option.value || 'All'} (${others.filter((f) => !option.value || f[name] === option.value).length})`);
    }
  }
  const shown = passing();
  $('#count').textContent = `${shown.length} of ${counted(report.findings.length, 'finding')}`;
  $('#empty').textContent = emptyText();
  findings.show(shown, Math.max(0, shown.findIndex((f) => f.id === chosen)));
}

// The address holds all that the reader has chosen.

function remember(asNewEntry) {
  const state = new URLSearchParams(Object.entries({
    finding: findings.chosen?.id,
    ...Object.fromEntries(Object.keys(filters).map((name) => [name, $(`#${name}`).value])),
    trace: findings.chosen && $('#trace').selectedIndex > 0 && $('#trace').selectedIndex + 1,
    step: findings.chosen && steps.index > 0 && steps.index + 1,
    steps: $('#full').checked !== report.fullTraces && ($('#full').checked ? 'all' : 'short'),
  }).filter(([, value]) => value));
  if (location.hash === `#${state}`) return;
  try {
    history[asNewEntry ? 'pushState' : 'replaceState'](null, '', `#${state}`);
  } catch {
    // A restricted frame has no history, and a browser may limit how fast it grows.
  }
}

function restore() {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const name of Object.keys(filters)) {
    const control = $(`#${name}`);
    control.value = state.get(name) ?? '';
    if (control.selectedIndex < 0) control.value = '';
  }
  $('#full').checked = state.has('steps') ? state.get('steps') === 'all' : report.fullTraces;
  typing = false;
  applyFilters(state.get('finding'));
  if (!findings.chosen) return;
  const index = (name, count) => Math.max(0, Math.min(count, Math.trunc(state.get(name)) || 0) - 1);
  $('#trace').selectedIndex = index('trace', $('#trace').length);
  showTrace();
  steps.choose(index('step', steps.items.length));
}

// On paper, every finding that passes the filters follows the last, with its best trace.

function paperFinding(f) {
  const trace = stepsOf(f, 0).map((step) => element('li', '', ...stepNodes(step), element('pre', 'code', ...codeRows(step, 0))));
  const others = f.sources.length > 1 ? `${counted(f.sources.length - 1, 'other source')}${f.moreSources ? ', and more' : ''}.` : '';
  return element('section', '', element('h2', '', badge(f.severity), f.message), element('p', '', ...aboutNodes(f)),
    element('p', '', f.whyLow ?? ''), element('p', '', ...causeNodes(f)), element('ol', '', ...trace), element('p', '', others));
}

function layOutPaper() {
  const chosen = Object.keys(filters).filter((name) => $(`#${name}`).value).map((name) => `${name} ${$(`#${name}`).value}`);
  const kinds = new Map(findings.items.map((f) => [`${f.rule} ${f.language}`, f]));
  fill($('#paper'), [
    element('p', '', findings.chosen ? [$('#count').textContent, ...chosen].join(', ') : emptyText()),
    ...findings.items.map(paperFinding),
    ...[...kinds.values()].map((f) => element('section', 'help',
      element('h2', '', ruleOf(f)?.title ?? f.rule), element('p', '', ruleOf(f)?.description ?? ''), ...helpOf(f))),
  ]);
}

// Start

// typing says that the history's last entry is for the text in the file filter, so that a word takes one.
let typing = false;

showScan();
for (const value of ['critical', 'high', 'medium', 'low']) {
  if (report.findings.some((f) => f.severity === value)) $('#severity').append(new Option(value, value));
}
for (const value of [...new Set(report.findings.map((f) => f.rule))].sort()) $('#rule').append(new Option('', value));

// A drop-down sends either event, or both.
for (const [id, type] of [['severity', 'input'], ['severity', 'change'], ['rule', 'input'], ['rule', 'change'], ['file', 'input']]) {
  $(`#${id}`).addEventListener(type, () => {
    applyFilters(findings.chosen?.id);
    remember(!(typing && id === 'file'));
    typing = id === 'file';
  });
}
$('#file').addEventListener('blur', () => { typing = false; });
for (const id of ['#trace', '#full']) {
  $(id).addEventListener('change', () => {
    showTrace();
    remember(false);
  });
}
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
  if (event.target.id === 'file') {
    if (event.key === 'Enter' || event.key === 'Escape') $('#findings').focus();
  } else if (shortcuts[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    shortcuts[event.key]();
  }
});

addEventListener('popstate', restore);
addEventListener('beforeprint', layOutPaper);
matchMedia('print').addEventListener('change', (event) => event.matches && layOutPaper());
restore();
if (matchMedia('print').matches) layOutPaper();
