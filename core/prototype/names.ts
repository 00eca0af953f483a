const KEYWORDS = `arguments async await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null of package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`;
const GLOBALS =
  'exports module process require Array Infinity Iterable Math NaN Number Object Omit Pick Promise Record String';

/** What `fanfold/prototype` exports. */
export const RUNTIME = {
  values: `average dataFile date Decimal decimal field greatest groupsOf least Lookup main matches Moment nonZero
    firstOfEach indexes ordering Report runningSum soundsAlike sum time trimmed`.split(/\s+/),
  types: ['Run', 'Totals'],
};

/** The program's own words. */
const FIXTURES = 'a b compare each reading report reportOf row rows run SETTINGS value';

/** An object has these already. */
const INHERITED = 'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf';

function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFC').replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  // Compilers know the letters of older releases of Unicode, which are those of the basic plane.
  const words = spaced.match(/(?:(?=\p{ID_Continue})(?![\u{10000}-\u{10ffff}])[\p{L}\p{Nd}\p{Mn}\p{Mc}])+/gu) ?? [];
  const kept = words.slice(0, 12).map((word) => word.slice(0, 40).toLowerCase());
  return /^\p{ID_Start}/u.test(kept[0] ?? '') ? kept : ['field', ...kept];
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

export function camelCase(name: string): string {
  return wordsOf(name)
    .map((word, i) => (i ? capitalized(word) : word))
    .join('');
}

export function pascalCase(name: string): string {
  return wordsOf(name).map(capitalized).join('');
}

export function constantCase(name: string): string {
  return wordsOf(name).join('_').toUpperCase();
}

export function kebabCase(name: string): string {
  return wordsOf(name).join('-');
}

/** What one record of a file is called, by the plain rules of English. */
export function singular(name: string): string {
  return name
    .replace(/\bpeople$/i, 'person')
    .replace(/(?<=\p{L}{2})ies$/iu, 'y')
    .replace(/(?<=ss|x|[cs]h)es$|(?<=\p{L}{2}[^sui\P{L}])(?<!ss|new)s$/iu, '');
}

/** Hands out identifiers, each once. The names of an inner scope never hide those of an outer one. */
export class Names {
  private readonly taken: Set<string>;
  private readonly takenInside = new Set<string>();
  private readonly outer?: Names;

  private constructor(reserved: string, outer?: Names) {
    this.taken = new Set(reserved.split(/\s+/));
    this.outer = outer;
  }

  static ofProgram(): Names {
    return new Names([KEYWORDS, GLOBALS, FIXTURES, INHERITED, ...RUNTIME.values, ...RUNTIME.types].join(' '));
  }

  static ofMembers(): Names {
    return new Names(INHERITED);
  }

  inner(): Names {
    return new Names('', this);
  }

  private isTaken(name: string): boolean {
    return this.taken.has(name) || Boolean(this.outer?.isTaken(name));
  }

  /** The first of the choices that is free, or else the first with a number. */
  claim(...choices: string[]): string {
    const isFree = (name: string): boolean => !this.isTaken(name) && !this.takenInside.has(name);
    let name = choices.find(isFree);
    for (let n = 2; name === undefined; n++) if (isFree(choices[0] + n)) name = choices[0] + n;
    this.taken.add(name);
    for (let scope = this.outer; scope; scope = scope.outer) scope.takenInside.add(name);
    return name;
  }
}
