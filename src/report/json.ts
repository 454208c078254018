const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;

function* indented(value: unknown, indent: string): Generator<string> {
  if (!isNested(value) || !Object.values(value).some(isNested)) {
    yield JSON.stringify(value ?? null);
    return;
  }
  const isList = Array.isArray(value);
  let before = isList ? "[" : "{";
  for (const [key, entry] of Object.entries(value)) {
    if (entry === undefined && !isList) continue;
    yield `${before}\n${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}`;
    yield* indented(entry, `${indent}  `);
    before = ",";
  }
  yield `\n${indent}${isList ? "]" : "}"}`;
}

/** Plain data as indented JSON, in pieces. Each list of numbers keeps to one line. */
export function* jsonPieces(value: unknown): Generator<string> {
  yield* indented(value, "");
  yield "\n";
}
