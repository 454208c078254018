/** Text as one word of a POSIX shell, whatever it holds. */
export const shellWord = (text: string): string =>
  /^[\w.,:=%+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
