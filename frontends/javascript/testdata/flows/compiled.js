// The helpers are left undefined: their uses are read as the constructs they stand for.
var lib_1 = __importDefault(require('lib'));
var all = __importStar(require('lib'));
var _lib2 = _interopRequireDefault(require('lib'));
lib_1.default.run(source()); // want flow
(0, all.run)(source()); // want flow
_lib2['default'].run(source()); // want flow

function modern(value) {
  return __awaiter(this, void 0, void 0, function* () { return yield value; });
}
sink(modern(source())); // want flow
sink(modern('safe'));

function machine(value) {
  return __awaiter(this, void 0, void 0, function () {
    var got;
    return __generator(this, function (_a) {
      switch (_a.label) {
        case 0: return [4 /*yield*/, value];
        case 1:
          got = _a.sent();
          return [2 /*return*/, got];
      }
    });
  });
}
sink(machine(source())); // want flow
sink(machine('safe'));

var regenerated = _asyncToGenerator(regeneratorRuntime.mark(function _callee(value) {
  var got;
  return regeneratorRuntime.wrap(function _callee$(_context) {
    while (1) switch (_context.prev = _context.next) {
      case 0:
        _context.next = 2;
        return value;
      case 2:
        got = _context.sent;
        return _context.abrupt("return", got);
      case "end":
        return _context.stop();
    }
  }, _callee);
}));
sink(regenerated(source())); // want flow
sink(regenerated('safe'));

var Parent = (function () {
  function Parent(value) { _classCallCheck(this, Parent); this.value = value; }
  return _createClass(Parent, [{ key: 'read', value: function read() { return this.value; } }]);
})();
var Child = (function (_super) {
  __extends(Child, _super);
  function Child(value) { return _super.call(this, value) || this; }
  return Child;
})(Parent);
sink(new Child(source()).read()); // want flow
sink(new Child('safe').read());

var merged = __assign(__assign({}, { a: source() }), { b: 'safe' });
sink(merged.a); // want flow
sink(merged.b);
sink(__rest(merged, ['a']).a);
