// What the report says of the scan as a whole

function table(headings, rows) {
  const body = element('tbody', '');
  fill(body, rows.map((cells) => element('tr', '', ...cells.map((cell) => element('td', '', cell)))));
  return element('table', '', element('thead', '', element('tr', '', ...headings.map((text) => element('th', '', text)))), body);
}

const noticeItem = (n) => element('li', '', n.file ? place(n) : '', ' ', n.message);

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

  $('#folds').hidden = report.folds.length === 0;
  $('#folds summary').textContent = report.foldHeading;
  fill($('#folds ul'), report.folds.map((text) => element('li', '', text)));
}

