// What the report says of the scan as a whole

function table(headings, rows) {
  const body = element('tbody', '');
  fill(body, rows.map((cells) => element('tr', '', ...cells.map((cell) => element('td', '', cell)))));
  return element('table', '', element('thead', '', element('tr', '', ...headings.map((text) => element('th', '', text)))), body);
}

const noticeItem = (n) => element('li', '', n.file ? place(n) : '', ' ', n.message);

// coverageNodes says where data comes in, and what the scan had no model of.
function coverageNodes({ entryPoints, librariesWithoutPack, unmodelledCalls }) {
  const part = (title, headings, items, cells) => (items?.length ? [element('h3', '', title), table(headings, items.map(cells))] : []);
  return [
    ...part('Entry points', ['Route', 'Handler', 'Callers', 'Checks, not verified'], entryPoints,
      (e) => [e.route || e.function || '', place(e), e.callers, (e.checks ?? []).join(', ')]),
    ...part('Libraries without a pack', ['Library', 'Used in', 'Declared in'], librariesWithoutPack,
      (l) => [l.name, counted(l.files, 'file'), l.manifests.join(', ')]),
    ...part('Unmodelled functions that findings rest on', ['Function', 'Called at', 'Findings', 'What is assumed, to correct in spoor.toml'], unmodelledCalls,
      (c) => [element('code', '', c.match), place(c), String(c.sinks.length), element('pre', '', c.toml)]),
  ];
}

function showScan() {
  $('#project').textContent = visible(report.project || 'Spoor report');
  $('#version').textContent = `Spoor ${report.version}`;
  $('#summary').textContent = report.summary.join(' ');

  const [losses, notes] = [true, false].map((grave) => report.notices.filter((n) => Boolean(n.incomplete) === grave));
  $('#incomplete').hidden = losses.length === 0;
  fill($('#incomplete ul'), losses.map(noticeItem));
  $('#notices').hidden = notes.length === 0;
  $('#notices summary').textContent = counted(notes.length, 'notice');
  fill($('#notices ul'), notes.map(noticeItem));

  if (report.coverage) {
    $('#coverage').hidden = false;
    $('#coverage summary').textContent = `Coverage: ${report.coverageSummary.join(' ')}`;
    fill($('#coverage div'), coverageNodes(report.coverage));
  }

  if (report.skipped?.length) {
    $('#skipped').hidden = false;
    $('#skipped summary').textContent = `${counted(report.skipped.length, 'path')} not scanned`;
    // There may be very many, so they are laid out only when asked for.
    $('#skipped').addEventListener('toggle', () => {
      fill($('#skipped div'), [table(['Path', 'Cause'], report.skipped.map((s) => [element('code', '', s.path + (s.folder ? '/' : '')), s.cause]))]);
    }, { once: true });
  }

  $('#folds').hidden = report.folds.length === 0;
  $('#folds summary').textContent = report.foldHeading;
  fill($('#folds ul'), report.folds.map((text) => element('li', '', text)));
}

