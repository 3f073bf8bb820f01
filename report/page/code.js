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
  for (const child of children) fragment.append(typeof child === 'string' ? visible(child) : child);
  parent.replaceChildren(fragment);
}

const placeText = (at) => (at.line ? `${at.file}:${at.line}` : at.file);
const place = (at) => element('span', 'place', placeText(at));
const baseName = (at) => placeText(at).split('/').pop();
const shortPlace = (at) => [element('code', '', baseName(at)), element('span', 'place', at.file.replace(/\/?[^/]*$/, ''))];
const badge = (severity) => element('span', `severity ${severity}`, severity);
const sameStart = (a, b) => a.file === b.file && a.line === b.line && a.column === b.column;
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

// rangeOn returns the part of a line that a location covers, or null. Columns count UTF-16 units
// from 1, which is how strings are indexed here.
function rangeOn(at, n, line) {
  if (!at || n < at.line || n > at.endLine) return null;
  return [n === at.line ? at.column - 1 : line.length - line.trimStart().length, n === at.endLine ? at.endColumn - 1 : line.length];
}

// markedLine marks a step's code on a line and, within that, its value.
function markedLine(step, n, line) {
  const [range, value] = [rangeOn(step, n, line), rangeOn(step.value, n, line)];
  if (!range) return highlight(line);
  const inside = value
    ? [...highlight(line, range[0], value[0]), element('strong', 'value', ...highlight(line, ...value)), ...highlight(line, value[1], range[1])]
    : highlight(line, ...range);
  return [...highlight(line, 0, range[0]), element('mark', '', ...inside), ...highlight(line, range[1])];
}

// codeRows returns the lines of a step, and some around it, as far as the report has them.
function codeRows(step, context) {
  const lines = report.code?.[step.file] ?? {};
  const rows = [];
  let last = 0;
  for (let n = step.line - context; n <= (step.endLine ?? step.line) + context; n++) {
    if (lines[n] === undefined) continue;
    if (last && n > last + 1) rows.push(element('div', 'status', `(${counted(n - last - 1, 'line')} left out)`));
    const row = element('div', n === (step.value ?? step).line ? 'current' : '', ...markedLine(step, n, lines[n]));
    row.dataset.line = last = n;
    rows.push(row);
  }
  return rows;
}

function showCode(step) {
  const code = $('#code');
  fill(code, codeRows(step, 4));
  code.scrollTo(0, 0);
  // A sink's code ends with the data.
  const marks = [...code.querySelectorAll('mark')];
  const target = code.querySelector('.value') ?? (step.kind === 'sink' ? marks.at(-1) : marks[0]);
  if (!target) return;
  const [box, at] = [code.getBoundingClientRect(), target.getBoundingClientRect()];
  const left = step.kind === 'sink' ? Math.max(at.left, at.right - box.width / 2) : at.left;
  if (at.right > box.right) code.scrollLeft = left - box.left - box.width / 3;
  if (at.bottom > box.bottom - at.height) code.scrollTop = at.top - box.top - box.height / 2;
}

// Help

function link(address, ...children) {
  return Object.assign(element('a', '', ...children), { href: address, rel: 'noreferrer', target: '_blank' });
}

// helpNode builds what the report made of a rule's Markdown.
function helpNode({ tag = 'span', text = '', link: address, start, children = [] }) {
  if (tag === 'pre') return element('pre', '', ...text.trimEnd().split('\n').flatMap((line) => [...highlight(line), '\n']));
  const content = [text, ...children.map(helpNode)];
  return address ? link(address, ...content) : Object.assign(element(tag, '', ...content), start && { start });
}

