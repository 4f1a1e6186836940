/** Missing in any column. Case matters, because Na is sodium and Nan is a name. */
const EVERYWHERE = new Set([
  ...'NA N/A n/a N/a NaN nan NAN -nan -NaN NULL null Null <NA> NaT ? \\N (null)'.split(' '),
  ...'#N/A #NA #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!'.split(' '),
  '',
])

/** Missing among numbers, dates and booleans, but possibly a real label. */
const AMONG_VALUES = /^(n[./]?a\.?|nan|null|none|nil|missing|[-–—]{1,3}|\.{1,3})$/i

/** Spares most cells the look-up. */
const LONGEST = 8

export function isUsualMarker(text: string): boolean {
  return text.length <= LONGEST && (EVERYWHERE.has(text) || AMONG_VALUES.test(text))
}

export type MarkerTest = (text: string) => boolean

function ignoringPadding(test: MarkerTest): MarkerTest {
  return (text) => test(text.trim())
}

function chosenMarkers(markers: readonly string[]): MarkerTest {
  const chosen = new Set(['', ...markers.map((marker) => marker.trim())])
  return ignoringPadding((text) => chosen.has(text))
}

export function markersAmongValues(chosen: readonly string[] | undefined): MarkerTest {
  return chosen ? chosenMarkers(chosen) : ignoringPadding(isUsualMarker)
}

export function markersAmongLabels(chosen: readonly string[] | undefined): MarkerTest {
  return chosen
    ? chosenMarkers(chosen)
    : ignoringPadding((text) => text.length <= LONGEST && EVERYWHERE.has(text))
}
