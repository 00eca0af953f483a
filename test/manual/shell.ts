// The part of a shell's syntax that the manual uses, so that its commands run where there is no shell.
const TOKEN = /\s+|#.*|[|>]|(?:'[^']*'|"[^"]*"|[^\s'"|>;&<()`*?])+/gy;
const PIECE = /'([^']*)'|"([^"]*)"|([^'"]+)/g;

/** The commands of a script, each on one line. */
export function commandsOf(script) {
  const lines = script.replaceAll(/\\\n\s*/g, '').split('\n');
  return lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'));
}

function expand(word, variables) {
  const valueOf = (_, name) => {
    if (name in variables) return variables[name];
    throw new Error(`$${name} is not set.`);
  };
  return word.replace(PIECE, (_, single, double, bare) => single ?? (double ?? bare).replace(/\$(\w+)/g, valueOf));
}

/** The words of each of the `stages` of a pipe, and where its output goes: into a `file` or a `variable`. */
export function parseCommand(line, variables) {
  const [, variable, command = line] = /^(\w+)=\$\((.*)\)(?:\s+#.*)?$/.exec(line) ?? [];
  const tokens = command.match(TOKEN) ?? [];
  const rest = command.slice(tokens.join('').length);
  if (rest) throw new Error(`A shell would need quotes here, or this is more than the tests can read: ${rest}`);
  const words = tokens.filter((token) => !/^[\s#]/.test(token));
  const file = words.at(-2) === '>' ? expand(words.splice(-2)[1], variables) : undefined;
  const stages = [[]];
  for (const word of words) {
    if (word === '|') stages.push([]);
    else stages.at(-1).push(expand(word, variables));
  }
  return { stages, file, variable };
}
