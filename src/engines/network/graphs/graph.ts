/** A simple undirected graph. Person i's contacts are `contacts[offsets[i] .. offsets[i + 1])`. */
export interface Graph {
  population: number;
  offsets: Int32Array;
  contacts: Int32Array;
  /** The mean number of further contacts of someone reached along an edge. */
  excessDegree: number;
}

const DISTRICT_BITS = 13;
/** People whose contacts fit in the cache together. */
const DISTRICT = 1 << DISTRICT_BITS;

function allocate(length: number, shared: boolean): Int32Array {
  return shared ? new Int32Array(new SharedArrayBuffer(4 * length)) : new Int32Array(length);
}

/**
 * `pairs` holds the two ends of each edge, with no repeats or self-loops. Ends are sorted first
 * into districts and then within each, since placing them directly would miss the cache each time.
 */
export function graphFromPairs(population: number, pairs: Int32Array, shared = false): Graph {
  const offsets = allocate(population + 1, shared);
  const contacts = allocate(pairs.length, shared);
  const owners = new Uint16Array(pairs.length);
  const bounds = districtBounds(pairs, Math.ceil(population / DISTRICT));
  sortIntoDistricts(pairs, bounds.slice(), contacts, owners);

  let unsorted = new Int32Array(0);
  let squares = 0;
  for (let district = 0; district < bounds.length - 1; district++) {
    const [from, to] = [bounds[district], bounds[district + 1]];
    if (unsorted.length < to - from) unsorted = new Int32Array(2 * (to - from));
    unsorted.set(contacts.subarray(from, to));
    const own = offsets.subarray(
      district * DISTRICT,
      Math.min(population, (district + 1) * DISTRICT),
    );
    squares += findEnds(owners.subarray(from, to), from, own);
    place(unsorted, owners.subarray(from, to), own, contacts);
  }
  offsets[population] = pairs.length;
  const excessDegree = pairs.length === 0 ? 0 : squares / pairs.length - 1;
  return { population, offsets, contacts, excessDegree };
}

function districtBounds(pairs: Int32Array, districts: number): Int32Array {
  const bounds = new Int32Array(districts + 1);
  for (let end = 0; end < pairs.length; end++) bounds[(pairs[end] >>> DISTRICT_BITS) + 1]++;
  for (let district = 1; district <= districts; district++)
    bounds[district] += bounds[district - 1];
  return bounds;
}

function sortIntoDistricts(
  pairs: Int32Array,
  next: Int32Array,
  contacts: Int32Array,
  owners: Uint16Array,
): void {
  for (let end = 0; end < pairs.length; end++) {
    const slot = next[pairs[end] >>> DISTRICT_BITS]++;
    owners[slot] = pairs[end] & (DISTRICT - 1);
    contacts[slot] = pairs[end ^ 1];
  }
}

/** Sets `offsets` to the end of each person's range, and gives the sum of squared degrees. */
function findEnds(owners: Uint16Array, first: number, offsets: Int32Array): number {
  for (let end = 0; end < owners.length; end++) offsets[owners[end]]++;
  let squares = 0;
  for (let person = 0, total = first; person < offsets.length; person++) {
    squares += offsets[person] * offsets[person];
    total += offsets[person];
    offsets[person] = total;
  }
  return squares;
}

/** Fills each range from its end, which leaves `offsets` at the starts. */
function place(
  unsorted: Int32Array,
  owners: Uint16Array,
  offsets: Int32Array,
  contacts: Int32Array,
): void {
  for (let end = owners.length - 1; end >= 0; end--)
    contacts[--offsets[owners[end]]] = unsorted[end];
}

export const degreeOf = ({ offsets }: Graph, person: number): number =>
  offsets[person + 1] - offsets[person];
