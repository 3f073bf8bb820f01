// @flow
type Options = { name: string, count?: number };

function greet(options: Options, suffix: ?string): string {
  const name: string = options.name;
  return name;
}
sink(greet({ name: source() })); // want flow
sink(greet({ name: 'safe' }, source()));
