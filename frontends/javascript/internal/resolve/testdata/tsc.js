// Prints, as JSON, what TypeScript resolves each import of a repository to.
// Usage: node tsc.js TYPESCRIPT REPOSITORY
//
// Nothing is installed. The repository's own packages appear to TypeScript as links in
// node_modules, as a package manager would make them.
const ts = require(process.argv[2]);
const fs = require("fs");
const path = require("path");
const root = fs.realpathSync(process.argv[3]);
const everything = fs.readdirSync(root, { recursive: true, withFileTypes: true })
  .filter(entry => entry.isFile())
  .map(entry => path.relative(root, path.join(entry.parentPath, entry.name)))
  .filter(f => !/(^|\/)(node_modules|\.git)\//.test(f));
const isSource = f => /\.[cm]?[jt]sx?$/.test(f) && !/\.d\.[cm]?ts$/.test(f);

const links = new Map();
for (const file of everything.filter(f => f.endsWith("/package.json"))) {
  const { name } = ts.readConfigFile(path.join(root, file), ts.sys.readFile).config ?? {};
  if (name) links.set(name, path.join(root, path.dirname(file)));
}
function realpath(p) {
  const [, name, rest] = /\/node_modules\/((?:@[^/]+\/)?[^/]+)(.*)$/.exec(p) ?? [];
  return links.has(name) ? links.get(name) + rest : p;
}
const host = {
  ...ts.sys,
  realpath,
  fileExists: p => ts.sys.fileExists(realpath(p)),
  readFile: p => ts.sys.readFile(realpath(p)),
  directoryExists: undefined,
  onUnRecoverableConfigFileDiagnostic() {},
};

const projects = new Map();
function project(config) {
  if (!projects.has(config)) projects.set(config, ts.getParsedCommandLineOfConfigFile(config, {}, host));
  return projects.get(config);
}
function optionsOf(file) {
  for (let dir = path.dirname(file); dir.startsWith(root); dir = path.dirname(dir)) {
    const config = ["tsconfig.json", "jsconfig.json"].map(name => path.join(dir, name)).find(fs.existsSync);
    if (config) {
      const all = [config, ...(project(config).projectReferences ?? []).map(ts.resolveProjectReferencePath)].map(project);
      return (all.find(p => p?.fileNames.includes(file)) ?? all[0]).options;
    }
  }
  return {};
}

const caches = new Map();
function cacheFor(options) {
  if (!caches.has(options.configFilePath)) caches.set(options.configFilePath, ts.createModuleResolutionCache(root, f => f, options));
  return caches.get(options.configFilePath);
}

const files = everything.filter(isSource);
const imports = [];
for (const from of files) {
  const file = path.join(root, from);
  const options = { ...optionsOf(file), allowJs: true };
  if (ts.getEmitModuleResolutionKind(options) === ts.ModuleResolutionKind.Classic) {
    options.moduleResolution = ts.ModuleResolutionKind.Node10;
  }
  const impliedNodeFormat = ts.getImpliedNodeFormatForFile(file, undefined, host, options);
  const tree = ts.createSourceFile(file, host.readFile(file) ?? "", { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat }, true);
  const add = (literal, kind) => {
    if (!literal || !ts.isStringLiteralLike(literal)) return;
    const mode = ts.getModeForUsageLocation(tree, literal, options);
    const found = ts.resolveModuleName(literal.text, file, options, host, cacheFor(options), undefined, mode).resolvedModule;
    imports.push({ from, specifier: literal.text, kind, to: found ? path.relative(root, realpath(found.resolvedFileName)) : "" });
  };
  (function visit(n) {
    if (ts.isImportDeclaration(n) || ts.isExportDeclaration(n)) add(n.moduleSpecifier, "declaration");
    else if (ts.isCallExpression(n) && /^(import|require)$/.test(n.expression.getText())) add(n.arguments[0], n.expression.getText());
    ts.forEachChild(n, visit);
  })(tree);
}
process.stdout.write(JSON.stringify({ files, others: everything.filter(f => !isSource(f)), imports }));
