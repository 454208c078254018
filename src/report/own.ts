/** A record's own entry. Users choose the keys, and `constructor` must not find Object's. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
