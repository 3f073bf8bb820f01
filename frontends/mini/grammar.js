// The grammar of the mini-language. `make mini-parser` turns it into parser.c.

const list = (rule) => optional(seq(rule, repeat(seq(',', rule))));

module.exports = grammar({
  name: 'tnt',
  extras: ($) => [/\s/, $.comment],
  word: ($) => $.identifier,
  conflicts: ($) => [[$._name, $.if], [$._name, $.while], [$.if]],

  rules: {
    // The last statement of a file needs no semicolon.
    program: ($) => seq(repeat(choice($.global, $.function, $._statement)), optional($._simple)),

    global: ($) => seq('var', field('name', $._name), ';'),
    function: ($) => seq('def', field('name', $._name), field('parameters', $.parameters), field('body', $.block)),
    parameters: ($) => seq('(', list($._name), ')'),
    block: ($) => seq('{', repeat($._statement), '}'),

    _statement: ($) => choice(seq($._simple, ';'), $.if, $.while),
    _simple: ($) => choice($.assignment, $.call, $.return),
    assignment: ($) => seq(field('target', choice($.path, $.dereference)), '=', field('value', $._expression)),
    return: ($) => seq('return', optional(field('value', $._expression))),
    if: ($) =>
      seq('if', $._condition, field('then', $.block), optional(seq('else', field('else', choice($.block, $.if))))),
    while: ($) => seq('while', $._condition, field('body', $.block)),
    _condition: ($) => seq('(', field('condition', choice('*', $._expression)), ')'),

    _expression: ($) => choice($.path, $.call, $.address, $.dereference),
    call: ($) => seq(field('callee', $.path), field('arguments', $.arguments)),
    arguments: ($) => seq('(', list($._expression), ')'),
    address: ($) => seq('&', field('name', $._name)),
    dereference: ($) => seq('*', field('pointer', choice($.path, $.dereference))),

    path: ($) => seq(field('name', $._name), repeat(field('step', choice($.field, $.star, $.element)))),
    field: ($) => seq('.', field('name', $.identifier)),
    star: () => seq('.', '*'),
    element: ($) => seq('[', list($.path), ']'),

    // CTADL's programs have no control flow, and may use its words as names.
    _name: ($) => choice($.identifier, alias(choice('if', 'else', 'while'), $.identifier)),
    identifier: () => /[A-Za-z_][A-Za-z0-9_]*/,
    comment: () => token(seq('//', /[^\n]*/)),
  },
});
