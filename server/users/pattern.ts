/** `*` stands for any text and `?` for one character. A regular expression would backtrack for ages over many stars. */
export function matchesPattern(pattern: string, text: string): boolean {
  const letters = Array.from(text);
  // Whether the pattern so far matches the first n letters.
  let reached = [true, ...letters.map(() => false)];
  for (const sign of pattern) {
    const [before, first] = [reached, reached.indexOf(true)];
    if (first < 0) return false;
    reached = before.map((_, n) =>
      sign === '*' ? n >= first : n > 0 && before[n - 1] && (sign === '?' || sign === letters[n - 1]),
    );
  }
  return reached[letters.length];
}
