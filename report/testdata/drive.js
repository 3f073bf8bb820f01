// Uses the report's page as a reader would, and leaves what it saw in an output element.
{
  const seen = { errors: [] };
  addEventListener('error', (event) => seen.errors.push(event.message));
  addEventListener('securitypolicyviolation', (event) => seen.errors.push(event.violatedDirective));
  addEventListener('load', () => {
    const one = (selector) => document.querySelector(selector);
    const note = (when) => { seen[when] = ['#count', '#position', '#code mark'].map((s) => one(s).textContent).join(' | '); };
    const press = (key, on = 'body') => one(on).dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    const enter = (selector, value) => {
      one(selector).value = value;
      one(selector).dispatchEvent(new Event('input', { bubbles: true }));
    };

    note('at the start');
    seen.keywords = [...document.querySelectorAll('#code .keyword')].map((node) => node.textContent).join();
    press('n');
    note('after n');
    press('End', '#steps');
    note('after End');
    one('#previous').click();
    note('after a click');
    press('j');
    note('after j');
    press('ArrowDown', '#findings');
    note('after ArrowDown');
    seen['hostile title'] = one('#title').textContent;
    seen['planted elements'] = document.querySelectorAll('#planted, img').length;

    enter('#severity', 'high');
    note('by severity');
    enter('#severity', '');
    enter('#rule', 'log-injection');
    note('by rule');
    enter('#rule', '');
    press('/');
    seen['focus after slash'] = document.activeElement.id;
    enter('#file', 'store');
    note('by file');
    enter('#file', 'absent');
    seen['by nothing'] = one('#finding').hidden && one('#empty').textContent;

    seen.styled = getComputedStyle(document.body).margin === '0px';
    seen.requests = performance.getEntriesByType('resource').length;
    document.body.append(Object.assign(document.createElement('output'), { textContent: JSON.stringify(seen) }));
  });
}
